import { MAX_NAME_LENGTH, READING_RANGES, type Reading } from '../scene/scene.js';
import { byId, update } from './dom.js';

const NAMES = ['sensor', 'value', 'time', 'arrival'] as const;

const field = (name: keyof Reading): HTMLInputElement => byId(`record-${name}`, HTMLInputElement);

/** The fields of the selected record. A valid entry takes effect as it is typed. */
export class RecordForm {
  constructor(edit: (change: Partial<Reading>) => void) {
    for (const name of NAMES) {
      const input = field(name);
      if (name === 'sensor') input.maxLength = MAX_NAME_LENGTH;
      else update(input, { min: READING_RANGES[name][0], max: READING_RANGES[name][1] });
      input.addEventListener('input', () => {
        if (input.validity.valid) edit({ [name]: name === 'sensor' ? input.value : input.valueAsNumber });
      });
      input.addEventListener('change', () => input.reportValidity());
    }
  }

  show(reading: Reading | undefined): void {
    byId('record', HTMLFieldSetElement).hidden = !reading;
    for (const name of NAMES) field(name).value = `${reading?.[name] ?? ''}`;
  }

  focus(): void {
    field('sensor').focus();
  }
}
