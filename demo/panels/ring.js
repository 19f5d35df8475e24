Demo.panels.ring = () => {
  const { Queue, Stack } = Tickwork;
  const { byId, note } = Demo;
  const SLOTS = 8;
  const RADIUS = 88;
  const form = byId('ring-settings');
  const result = byId('ring-result');
  let ring;
  /** The slot of the oldest value. The library keeps this to itself, so the drawing follows along. */
  let head = 0;

  // #region shown
  function create({ kind, duplicates, overflow }) {
    const Kind = kind === 'Stack' ? Stack : Queue;
    return new Kind({ maxSize: SLOTS, duplicates, overflow });
  }
  function tryPut(value) {
    // put is false for a duplicate, and when there is no room.
    return ring.put(value) ? undefined : whyRefused(value);
  }
  // #endregion

  const isStack = () => ring instanceof Stack;
  const oldestFirst = () => (isStack() ? [...ring].reverse() : [...ring]);

  function whyRefused(value) {
    const rule = form.duplicates.value;
    const isNewest = ring.peekLast() === value;
    if (rule === 'reject' && ring.has(value))
      return 'it is already in the ring';
    if (rule === 'reject-recent' && isNewest)
      return 'it equals the newest value';
    if (rule === 'allow-recent' && ring.has(value) && !isNewest)
      return 'it is in the ring, and is not the newest';
    return 'the ring is full';
  }

  function put(value) {
    const dropped = ring.size === SLOTS ? oldestFirst()[0] : undefined;
    const refusal = tryPut(value);
    if (refusal)
      return note(result, `Refused “${value}”: ${refusal}.`, { bad: true });
    if (dropped === undefined) return note(result, `Put “${value}”.`);
    head++;
    note(result, `Put “${value}”, and dropped “${dropped}”.`);
  }

  function get() {
    if (ring.size === 0)
      return note(result, 'Nothing to get: the ring is empty.', {
        bad: true,
      });
    if (!isStack()) head++;
    note(result, `Got “${ring.get()}”.`);
  }

  function rebuild(values) {
    ring = create(Object.fromEntries(new FormData(form)));
    head = 0;
    for (const value of values) ring.put(value);
  }

  function shape(tag, attributes, text = '') {
    const node = document.createElementNS(
      'http://www.w3.org/2000/svg',
      tag,
    );
    for (const [name, value] of Object.entries(attributes))
      node.setAttribute(name, value);
    node.textContent = text;
    return node;
  }

  function shorten(value) {
    const letters = [...value];
    return letters.length > 5 ? `${letters.slice(0, 4).join('')}…` : value;
  }

  function drawSlot(offset, value) {
    const angle = ((head + offset) / SLOTS) * 2 * Math.PI;
    const [x, y] = [RADIUS * Math.sin(angle), -RADIUS * Math.cos(angle)];
    if (value === undefined)
      return [shape('circle', { cx: x, cy: y, r: 27 })];
    const isNext = offset === (isStack() ? ring.size - 1 : 0);
    return [
      shape('circle', {
        cx: x,
        cy: y,
        r: 27,
        class: isNext ? 'full next' : 'full',
      }),
      shape('text', { x, y }, shorten(value)),
    ];
  }

  function draw() {
    const values = oldestFirst();
    const nextOut =
      ring.size > 0 ? `next out: ${shorten(ring.peek())}` : '';
    const drawing = byId('ring-drawing');
    drawing.ariaLabel = `The ring, in get order: ${[...ring].join(', ') || 'empty'}`;
    drawing.replaceChildren(
      shape('circle', { r: RADIUS, class: 'track' }),
      ...Array.from({ length: SLOTS }, (_, offset) =>
        drawSlot(offset, values[offset]),
      ).flat(),
      shape('text', { y: -9 }, `${ring.size} of ${SLOTS}`),
      shape('text', { y: 11, class: 'legend' }, nextOut),
    );
  }

  const thenDraw = (action) => (event) => {
    event.preventDefault();
    action();
    draw();
  };
  form.onchange = thenDraw(() => rebuild(oldestFirst()));
  byId('ring-put').onsubmit = thenDraw(() => put(byId('ring-value').value));
  byId('ring-get').onclick = thenDraw(get);

  rebuild(['gem', 'key', 'map']);
  draw();
};
