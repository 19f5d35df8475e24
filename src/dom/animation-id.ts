/** The `id` of the animations that `animate` makes, by which `follow` leaves them alone. */
export const ANIMATION_ID = 'tickwork';
