/** Strings among the children become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** A button that shows the icon of this name from the style sheet. */
export function iconButton(icon: string, label: string, onClick: () => void): HTMLButtonElement {
  const button = element('button', { type: 'button' });
  setIcon(button, icon, label);
  button.addEventListener('click', onClick);
  return button;
}

export function setIcon(button: Element, icon: string, label: string): void {
  setAttribute(button, 'data-icon', icon);
  setAttribute(button, 'aria-label', label);
  setAttribute(button, 'title', label);
}

// Most frames change little, and writing even an equal value makes the browser lay out again.

export function setText(node: Element, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** `undefined` removes the attribute. */
export function setAttribute(node: Element, name: string, value?: string | number | boolean): void {
  if (value === undefined) node.removeAttribute(name);
  else if (node.getAttribute(name) !== String(value)) node.setAttribute(name, String(value));
}

export const hasFocus = (node: Element): boolean =>
  (node.getRootNode() as ShadowRoot).activeElement === node;
