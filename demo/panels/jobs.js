Demo.panels.jobs = ({ scheduler, ui }) => {
  const { JobQueue, indexedDbStore } = Tickwork;
  const { byId, element, note, seconds } = Demo;
  const status = byId('jobs-note');

  // #region shown
  const uploads = new JobQueue({
    name: 'uploads',
    store: indexedDbStore('tickwork-demo'),
    scheduler,
    handlers: { upload },
    retry: { attempts: 3, delay: 200 },
  });

  function queueUploads() {
    for (let slot = 1; slot <= 6; slot++) uploads.add('upload', { slot });
    draw();
  }
  function draw() {
    showWaiting(uploads.jobs());
    showFailed(uploads.failed(), (job) => uploads.retryFailed([job.id]));
    if (uploads.size > 0) redrawSoon();
  }
  for (const event of ['done', 'failed']) uploads.on(event, draw);
  uploads.ready.then(draw, disablePanel);
  // #endregion

  /** Stands in for a request to a server. */
  async function upload(_, { signal }) {
    await ui.wait(400, { signal });
    if (byId('server-down').checked) throw new Error('the server is down');
  }

  /** Another tab may be running the jobs, and only that one gets their events. */
  function redrawSoon() {
    ui.delay('redraw uploads', 250, draw, { duplicates: 'replace' });
  }

  function showWaiting(jobs) {
    byId('waiting').replaceChildren(
      ...jobs.map(({ item }) => element('li', {}, `Save ${item.slot}`)),
    );
  }

  /** Keeps the lines that stay, so that a button does not vanish under a click or the focus. */
  function showFailed(jobs, retry) {
    const list = byId('failed');
    const hadFocus = list.contains(document.activeElement);
    for (const line of [...list.children]) {
      if (!jobs.some(({ id }) => id === line.dataset.id)) line.remove();
    }
    jobs.forEach((job, place) => {
      const next = list.children[place] ?? null;
      if (next?.dataset.id === job.id) return;
      list.insertBefore(failedLine(job, retry), next);
    });
    if (hadFocus && !list.contains(document.activeElement)) list.focus();
  }

  function failedLine(job, retry) {
    const name = `Save ${job.item.slot}`;
    const button = element(
      'button',
      { ariaLabel: `Retry ${name}`, onclick: () => retry(job).then(draw) },
      'Retry',
    );
    const text = element('span', {}, `${name}: ${job.error.message}`);
    const line = element('li', {}, text, button);
    line.dataset.id = job.id;
    return line;
  }

  // The `error` event tells why.
  function disablePanel() {
    byId('queue-uploads').disabled = true;
  }

  const warn = (text) => note(status, text, { bad: true });
  uploads.on('done', ({ job }) =>
    note(status, `Uploaded save ${job.item.slot}.`),
  );
  uploads.on('retry', ({ job, delay }) => {
    const failure = `Attempt ${job.attempt} at save ${job.item.slot} failed`;
    warn(`${failure}. Trying again in ${seconds(delay)}.`);
  });
  uploads.on('failed', ({ job }) => {
    warn(`Gave up on save ${job.item.slot}, and kept it aside.`);
  });
  uploads.on('error', ({ error }) => warn(error.message));

  addEventListener('focus', draw);
  byId('queue-uploads').onclick = queueUploads;
  byId('reload').onclick = () => location.reload();
};
