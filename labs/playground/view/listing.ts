import type { Code } from '../scene/code.js';
import { byId, html } from './dom.js';

// The groups are named after the classes that colour them.
const TOKEN =
  /(?<string>'(?:\\.|[^'\\])*')|(?<comment>\/\/.*)|(?<keyword>\b(?:import|const|true)\b)|(?<call>\w+(?=\())|\w+|[^]/g;

function highlight(code: string): (Node | string)[] {
  return [...code.matchAll(TOKEN)].map(({ 0: text, groups = {} }) => {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    return kind ? html('span', { class: kind }, text) : text;
  });
}

/** Sets up the code panel, and gives the function that fills it. */
export function mountListing(): (code: Code) => void {
  const [prelude, pipeline] = [byId('prelude', HTMLElement), byId('pipeline', HTMLElement)];
  const status = byId('copied', HTMLElement);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(`${prelude.textContent}\n\n${pipeline.textContent}\n`);
      status.textContent = 'Copied';
    } catch {
      byId('prelude-fold', HTMLDetailsElement).open = true;
      status.textContent = 'The browser refused. Select the code to copy it.';
    }
  }
  byId('copy', HTMLButtonElement).addEventListener('click', () => void copy());

  return (code) => {
    prelude.replaceChildren(...highlight(code.prelude));
    pipeline.replaceChildren(...highlight(code.pipeline));
    status.textContent = '';
  };
}
