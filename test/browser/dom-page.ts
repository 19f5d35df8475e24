import { openPage, scriptTagPage, servePages } from '../support/browser.js';

/** Runs in the page. A bar is 1,000 px wide when complete, and 2,000 with its own style. */
function defineHelpers() {
  window.GROW = { width: ['0px', '1000px'] };
  window.widthOf = (element, pseudo) => parseFloat(getComputedStyle(element, pseudo).width);
  window.sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  window.frame = () => new Promise(requestAnimationFrame);
  window.addBar = (parent = document.body) => {
    const bar = parent.appendChild(document.createElement('div'));
    bar.className = 'bar';
    return bar;
  };
  /**
   * How far a bar is from its source, in real ms. An animation shows the time of the frame's start,
   * so the time since then is left out. The best of three frames, as a busy machine stalls.
   */
  window.errorOf = async (source, bar, scope, span) => {
    const errors = [];
    for (let tries = 0; tries < 3; tries++) {
      await frame();
      const sinceFrame = scope.rate ? performance.now() - document.timeline.currentTime : 0;
      const behind = ((source.progress - widthOf(bar) / 1000) * span) / (scope.rate || 1);
      errors.push(Math.abs(behind - sinceFrame));
    }
    return Math.min(...errors);
  };
}

const STYLE = `<style>
  .bar, .bar::after { display: block; width: 2000px; height: 4px; content: ''; }
  @keyframes grow { from { width: 0 } to { width: 1000px } }
  .growing, .growing-after::after { animation: grow 100s linear; }
  .gliding { transition: width 100s linear; width: 0; }
</style>`;

export const domPage = (more = '') =>
  `${scriptTagPage()}${STYLE}<script>(${defineHelpers})()</script>${more}`;

export const openDomPage = async (more) => openPage(await servePages({ '/': domPage(more) }));

export const TWO_FRAMES = 2000 / 60;
