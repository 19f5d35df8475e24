Demo.panels.chat = ({ ui }) => {
  const { rateLimit } = Tickwork;
  const { addLine, byId, element, note, seconds } = Demo;
  const SPAM = ['Selling', 'one', 'slightly', 'used', 'dragon', 'egg!'];
  const input = byId('message');
  const status = byId('chat-note');
  const hint = status.textContent;

  // #region shown
  // The server kicks whoever sends more than 3 lines in any 3 seconds.
  const say = rateLimit(ui, 'chat', 3000, sendToServer, {
    limit: 3,
    maxSize: 10,
    duplicates: 'reject-recent',
  });

  function submit(line) {
    const isQueued = say(line); // false for a repeat, or when 10 wait
    if (isQueued) showWaiting();
    else showRefusal(line);
    return isQueued;
  }
  ui.onChange(showWaiting, 'chat'); // lines were sent, or cancelled
  // #endregion

  function sendToServer(line) {
    const time = element('time', {}, seconds(ui.now));
    addLine(byId('chat-log'), 6, time, ' ', line);
  }

  function showWaiting() {
    byId('chat-waiting').textContent = say.size;
  }

  function showRefusal(line) {
    const why = say.size < 10 ? 'it is already waiting' : 'too many wait';
    note(status, `Refused “${line}”: ${why}.`, { bad: true });
  }

  byId('chat-form').onsubmit = (event) => {
    event.preventDefault();
    note(status, hint);
    if (submit(input.value)) input.value = '';
  };
  byId('spam').onclick = () => {
    note(status, hint);
    SPAM.every(submit);
  };
};
