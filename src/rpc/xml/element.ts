/** How many child elements an element may have, and of what name. */
interface Shape {
  readonly least: number;
  readonly most: number;
  /** What is said of another number. */
  readonly rule?: string;
  readonly child?: string;
}

const STRAY_TEXT = 'has stray text';

const list = (child: string): Shape => ({ least: 0, most: Infinity, child });
const one = (child: string): Shape => ({
  least: 1,
  most: 1,
  child,
  rule: `must hold one <${child}>`,
});

const SHAPES = new Map<string, Shape>([
  ['methodCall', { least: 1, most: 2, rule: 'must hold a <methodName>, then <params>' }],
  ['methodResponse', { least: 0, most: 1, rule: 'must hold <params> or a <fault>' }],
  ['params', list('param')],
  ['param', one('value')],
  ['fault', one('value')],
  ['value', { least: 0, most: 1, rule: 'must hold one value' }],
  ['array', { ...one('data'), least: 0 }],
  ['data', list('value')],
  ['struct', list('member')],
  ['member', { least: 2, most: 2, rule: 'must hold a <name> and a <value>' }],
]);

/**
 * An element that is open, and whether it is as XML-RPC wants it. It keeps its children's values
 * but not its children, so a message never exists as a tree.
 *
 * A problem is not thrown but handed up, each element adding its step of the path: `value[1]`
 * has its number only if another follows, and a syntax error further on says more.
 */
export class OpenElement {
  readonly name: string;
  readonly parent: OpenElement | undefined;
  /** Its name, or `'scalar'`; or `'skipped'` if there is no point in reading it. */
  readonly role: string;
  /** How many elements are open, with this one. */
  readonly level: number;
  text = '';
  children = 0;
  firstChild = '';
  /** What its children came to. */
  content: unknown = undefined;
  /** A member's name, or a call's. */
  key = '';
  /** What is wrong with its own text. */
  flaw: string | undefined = undefined;
  readonly #shape: Shape | undefined;
  /** The first child with a problem, and its place among the children of its name. */
  #culprit: { name: string; problem: string; place: number; namesakes: number } | undefined;

  constructor(name: string, role: string, parent?: OpenElement) {
    this.name = name;
    this.role = role;
    this.parent = parent;
    this.level = parent ? parent.level + 1 : 0;
    this.#shape = SHAPES.get(role);
  }

  addText(text: string): void {
    if (this.role === 'skipped') return;
    if (!this.#shape || (this.role === 'value' && this.children === 0)) this.text += text;
    else if (text.trim()) this.flaw ??= STRAY_TEXT;
  }

  openChild(name: string): OpenElement {
    if (++this.children === 1) this.firstChild = name;
    if (this.#culprit?.name === name) this.#culprit.namesakes++;
    const isRead =
      this.role !== 'skipped' && !this.#culprit && this.children <= (this.#shape?.most ?? 1);
    const problem = isRead ? this.#findMisplacement(name) : undefined;
    if (problem) this.blame(name, ` ${problem}`);
    if (!isRead || problem) return new OpenElement(name, 'skipped', this);
    const isScalar =
      this.role === 'value' && name !== 'array' && name !== 'struct' && name !== 'fault';
    return new OpenElement(name, isScalar ? 'scalar' : name, this);
  }

  /** Takes note of a problem with the latest child. */
  blame(name: string, problem: string): void {
    // The children before it are sound: they all have one name, or there is only one.
    const place = name === this.firstChild ? this.children : 1;
    this.#culprit = { name, problem, place, namesakes: place };
  }

  /** Once it is closed: the path from here to what is wrong, as in XPath, and then what is. */
  get problem(): string | undefined {
    const shape = this.#shape;
    if (this.flaw) return ` ${this.flaw}`;
    if (shape) {
      if (this.children > 0 && this.text.trim()) return ` ${STRAY_TEXT}`;
      if (this.children < shape.least || this.children > shape.most) return ` ${shape.rule}`;
    }
    if (!this.#culprit) return undefined;
    const { name, problem, place, namesakes } = this.#culprit;
    return `/${name.slice(0, 40)}${namesakes > 1 ? `[${place}]` : ''}${problem}`;
  }

  #findMisplacement(name: string): string | undefined {
    if (this.role === 'value') return undefined;
    if (this.role === 'document')
      return name === 'methodCall' || name === 'methodResponse'
        ? undefined
        : 'is no XML-RPC message';
    if (!this.#shape) return 'is not allowed here';
    const expected = this.#shape.child ?? this.#expectedPart(name);
    return name === expected ? undefined : `is where <${expected}> should be`;
  }

  #expectedPart(name: string): string {
    const isFirst = this.children === 1;
    if (this.role === 'methodCall') return isFirst ? 'methodName' : 'params';
    if (this.role === 'methodResponse') return name === 'fault' ? name : 'params';
    // A member may have its value first.
    return isFirst === (this.firstChild === 'value') ? 'value' : 'name';
  }
}
