import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { findProgram, homeIn, onPath } from './programs.js';
import { launchRelayed } from './relayed-browser.js';

const LIBRARY_FOLDERS = ['lib/x86_64-linux-gnu', 'lib/aarch64-linux-gnu', 'libexec', 'lib'];

const path = findProgram(
  'WEBKIT_PATH',
  LIBRARY_FOLDERS.map((folder) => `/usr/${folder}/webkit2gtk-4.1/MiniBrowser`),
);
const xvfbPath = onPath('Xvfb').find(existsSync);

async function start({ url, proxyPort, folder, children }) {
  // MiniBrowser has no headless mode. Xvfb picks a free display and prints its number.
  const xvfb = children.start(xvfbPath, ['-displayfd', '1', '-nolisten', 'tcp', '-terminate']);
  const [display] = await once(xvfb.stdout, 'data');
  const flags = [
    '--javascript-can-open-windows-automatically=true',
    `--proxy=http://127.0.0.1:${proxyPort}`,
    '--ignore-host=127.0.0.1',
  ];
  children.start(path, [...flags, url], {
    ...homeIn(folder),
    DISPLAY: `:${String(display).trim()}`,
    GDK_BACKEND: 'x11',
    // Neither a desktop's services nor a GPU.
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    GSETTINGS_BACKEND: 'memory',
    NO_AT_BRIDGE: '1',
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
  });
}

export const webkit = {
  name: 'WebKit',
  isInstalled: Boolean(path && xvfbPath),
  howToGet:
    "It needs WebKitGTK's MiniBrowser and Xvfb. Install them (on Debian: apt-get install " +
    "webkit2gtk-driver xvfb); WEBKIT_PATH may name MiniBrowser's executable.",
  launch: () => launchRelayed(start),
};
