import { CHOICES, RANGES, ROLL_UP_SIZE, type Settings } from '../scene/scene.js';
import { byId, html } from './dom.js';

type Change = (change: Partial<Settings>) => void;

interface Control {
  readonly element: HTMLElement;
  readonly applies?: (settings: Settings) => boolean;
  show(settings: Settings): void;
}

/** Builds the pipeline's settings, and gives the function that makes them show a scene. */
export function mountControls(change: Change): (settings: Settings) => void {
  const controls: Control[] = [
    menu('assigner', 'Windows', change, { tumbling: 'Tumbling', sliding: 'Sliding', session: 'Sessions' }),
    { ...slider('size', 'Size', change), applies: ({ assigner }) => assigner !== 'session' },
    { ...slider('slide', 'Slide', change), applies: ({ assigner }) => assigner === 'sliding' },
    { ...slider('gap', 'Gap', change), applies: ({ assigner }) => assigner === 'session' },
    slider('outOfOrderness', 'Out-of-orderness', change),
    slider('allowedLateness', 'Allowed lateness', change),
    {
      applies: ({ rollUp }) => rollUp !== 'finalOnly',
      ...menu('trigger', 'Trigger', change, {
        watermark: 'On the watermark',
        earlyByCount: 'Early: every 2 records',
        earlyByClock: 'Early: every 5 s',
        count: 'Only every 3 records',
      }),
    },
    menu('rollUp', 'Second window', change, {
      off: 'None',
      everyResult: `${ROLL_UP_SIZE} s, of every result`,
      finalOnly: `${ROLL_UP_SIZE} s, of final results`,
    }),
    menu('watermarks', 'Watermarks', change, { shared: 'One for all', perSensor: 'One per sensor' }),
    { ...slider('idleAfter', 'Idle after', change, 'never'), applies: ({ watermarks }) => watermarks === 'perSensor' },
  ];
  byId('controls', HTMLElement).append(...controls.map(({ element }) => element));
  return (settings) => {
    for (const { element, applies, show } of controls) {
      element.hidden = applies?.(settings) === false;
      show(settings);
    }
  };
}

function slider(name: keyof typeof RANGES, label: string, change: Change, zero = '0 s'): Control {
  const input = html('input', { id: name, type: 'range', min: RANGES[name][0], max: RANGES[name][1] });
  const value = html('span', { 'aria-hidden': 'true' });
  input.addEventListener('input', () => change({ [name]: input.valueAsNumber }));
  return {
    element: html('div', {}, html('label', { for: name }, label), value, input),
    show(settings) {
      input.valueAsNumber = settings[name];
      input.ariaValueText = value.textContent = settings[name] ? `${settings[name]} s` : zero;
    },
  };
}

function menu<Name extends keyof typeof CHOICES>(
  name: Name,
  label: string,
  change: Change,
  captions: Record<(typeof CHOICES)[Name][number], string>,
): Control {
  const options = Object.entries<string>(captions).map(([value, caption]) => html('option', { value }, caption));
  const select = html('select', { id: name }, ...options);
  select.addEventListener('change', () => change({ [name]: select.value }));
  return {
    element: html('div', {}, html('label', { for: name }, label), select),
    show: (settings) => void (select.value = settings[name]),
  };
}
