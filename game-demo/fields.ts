import { Vector3 } from 'three';
import type { FieldValue } from 'three-scrim/world';

/** A field as a number. */
export function numberOf(value: FieldValue | undefined, fallback = 0): number {
  return typeof value === 'number' ? value : fallback;
}

/** A field as text. */
export function textOf(value: FieldValue | undefined): string {
  return typeof value === 'string' ? value : '';
}

/** The first three numbers of a list, or one number three times. */
export function vectorOf(value: FieldValue | undefined, fallback = 0): Vector3 {
  const parts = Array.isArray(value) ? (value as FieldValue[]) : [value, value, value];
  return new Vector3(numberOf(parts[0], fallback), numberOf(parts[1], fallback), numberOf(parts[2], fallback));
}
