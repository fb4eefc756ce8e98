import type { Errors, ValidationError } from 'io-ts';
import { show } from './show.js';

const MOST_FIELDS = 5;

/** What io-ts found wrong, field by field: `fare.tip is 'x', not number`. */
export function describeErrors(errors: Errors): string {
  const problems = [...new Set(errors.map(describeError))];
  const more = problems.length > MOST_FIELDS ? `; and ${problems.length - MOST_FIELDS} more` : '';
  return problems.slice(0, MOST_FIELDS).join('; ') + more;
}

function describeError({ context, value, message }: ValidationError): string {
  // A member of a union or an intersection is a step in the context, but not a field.
  const steps = context.filter((_, index) => index > 0 && !isComposite(context[index - 1]!.type));
  const field = steps.map(({ key }) => (/^[\w$]{1,40}$/.test(key) ? key : show(key))).join('.') || 'the value';
  return `${field} is ${show(value)}, ${message ?? `not ${context.at(-1)?.type.name}`}`;
}

function isComposite(codec: object): boolean {
  return '_tag' in codec && (codec._tag === 'UnionType' || codec._tag === 'IntersectionType');
}
