type Attributes = Readonly<Record<string, string | number>>;

/** A string is always added as text, never parsed: this is why a user's text cannot become markup. */
type Child = Node | string;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return update(document.createElement(tag), attributes, ...children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return update(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, ...children);
}

/** Sets attributes, and replaces the children if any are given. */
export function update<T extends Element>(element: T, attributes: Attributes, ...children: Child[]): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  if (children.length > 0) element.replaceChildren(...children);
  return element;
}

export function byId<T extends Element>(id: string, type: new () => T): T {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new Error(`index.html has no ${type.name} with the id ${id}.`);
}
