if (window.Tickwork) {
  // The first panel makes the scheduler and the scopes that the others use.
  const { time, ...others } = Demo.panels;
  const game = time();
  for (const start of Object.values(others)) start(game);
  for (const [id, start] of Object.entries(Demo.panels)) Demo.showCode(id, start);
} else {
  Demo.byId('not-built').hidden = false;
}
