import { RANGES, type CHOICES, type Settings } from '../scene/scene.js';
import { byId, html } from './dom.js';

type Change = (change: Partial<Settings>) => void;

interface Control {
  readonly element: HTMLElement;
  readonly applies?: (settings: Settings) => boolean;
  show(settings: Settings): void;
}

/** Each setting's name, and what it means. */
const LABELS: Record<keyof Settings, [label: string, hint?: string]> = {
  assigner: ['Windows'],
  size: ['Size'],
  slide: ['Slide', 'how often a window starts'],
  gap: ['Gap', 'the silence that ends a session'],
  outOfOrderness: ['Out-of-orderness', 'how far the watermark lags'],
  allowedLateness: ['Allowed lateness', 'how long a fired window is kept'],
  trigger: ['Trigger'],
  rollUp: ['Second window'],
  watermarks: ['Watermarks'],
  idleAfter: ['Idle after', 'how long to wait for a sensor'],
};

/** Builds the pipeline's settings, and gives the function that makes them show a scene. */
export function mountControls(change: Change): (settings: Settings) => void {
  const trigger = menu('trigger', change, {
    watermark: 'Watermark',
    earlyByCount: 'Early, by count',
    earlyByClock: 'Early, by clock',
    count: 'Count only',
  });
  const controls: Control[] = [
    menu('assigner', change, { tumbling: 'Tumbling', sliding: 'Sliding', session: 'Sessions' }),
    { ...slider('size', change), applies: ({ assigner }) => assigner !== 'session' },
    { ...slider('slide', change), applies: ({ assigner }) => assigner === 'sliding' },
    { ...slider('gap', change), applies: ({ assigner }) => assigner === 'session' },
    slider('outOfOrderness', change),
    slider('allowedLateness', change),
    { ...trigger, applies: ({ rollUp }) => rollUp !== 'finalOnly' },
    menu('rollUp', change, { off: 'None', everyResult: 'Of every result', finalOnly: 'Of final results' }),
    menu('watermarks', change, { shared: 'One for all', perSensor: 'One per sensor' }),
    { ...slider('idleAfter', change, 'never'), applies: ({ watermarks }) => watermarks === 'perSensor' },
  ];
  byId('controls', HTMLElement).append(...controls.map(({ element }) => element));
  return (settings) => {
    for (const { element, applies, show } of controls) {
      element.hidden = applies?.(settings) === false;
      show(settings);
    }
  };
}

function labelled(name: keyof Settings, ...parts: HTMLElement[]): HTMLElement {
  const [label, hint = ''] = LABELS[name];
  return html('div', {}, html('label', { for: name }, label), ...parts, html('small', {}, hint));
}

function slider(name: keyof typeof RANGES, change: Change, zero = '0 s'): Control {
  const input = html('input', { id: name, type: 'range', min: RANGES[name][0], max: RANGES[name][1] });
  const value = html('span', { 'aria-hidden': 'true' });
  input.addEventListener('input', () => change({ [name]: input.valueAsNumber }));
  return {
    element: labelled(name, value, input),
    show(settings) {
      input.valueAsNumber = settings[name];
      input.ariaValueText = value.textContent = settings[name] ? `${settings[name]} s` : zero;
    },
  };
}

function menu<Name extends keyof typeof CHOICES>(
  name: Name,
  change: Change,
  captions: Record<(typeof CHOICES)[Name][number], string>,
): Control {
  const options = Object.entries<string>(captions).map(([value, caption]) => html('option', { value }, caption));
  const select = html('select', { id: name }, ...options);
  select.addEventListener('change', () => change({ [name]: select.value }));
  return {
    element: labelled(name, select),
    show: (settings) => void (select.value = settings[name]),
  };
}
