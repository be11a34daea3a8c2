import { MathUtils } from 'three';
import { clamp } from '../../../src/paint/rect.js';
import type { Ui } from '../../../src/gui/ui.js';
import type { FieldDescription, FieldValue } from '../../../src/world/types.js';
import { same } from '../../../src/world/values.js';
import { watch } from '../../scene/revision.js';
import { isPoseField } from '../../scene/targets/object-target.js';
import type { Target } from '../../scene/targets/target.js';
import { nameOf } from '../edits.js';
import type { Needs } from '../parts.js';
import type { HomeNote } from './homes.js';

export type FieldRowNeeds = Needs<'shell' | 'states' | 'edits' | 'sceneRevision'>;

/** More targets than this are compared after edits only, and not in each frame. */
const COMPARED_LIVE = 16;

/** One field of the selected things, as the widget that suits it. */
export class FieldRow {
  /** Whether it was drawn since this was last cleared. */
  wasDrawn = false;
  /** Where its edits will be kept. Only the last of a run of rows with one home has it. */
  note: HomeNote | undefined;
  private value: FieldValue | undefined;
  /** `value` in the form that its widget takes. */
  private shown: FieldValue | undefined;
  private readonly hasSceneChanged = watch(() => this.parts.sceneRevision.track());
  private readonly mixedParts: boolean[] = [false, false, false, false];
  private readonly options: { id: string; mixed: boolean; disabled: boolean; tooltip?: string } & Record<
    string,
    unknown
  >;
  private readonly vectorOptions;
  private readonly choices: { label: string; value: FieldValue }[] | undefined;
  /** From stored numbers to shown ones. */
  private readonly factor: number;

  constructor(
    private readonly parts: FieldRowNeeds,
    readonly field: FieldDescription,
    readonly targets: readonly Target[],
  ) {
    const { name, type, unit, min, max, step, hint, choices } = field;
    const factor = (this.factor = unit === 'radians' ? MathUtils.RAD2DEG : 1);
    this.choices = choices && Object.entries(choices).map(([label, value]) => ({ label, value }));
    this.options = {
      id: name,
      mixed: false,
      disabled: false,
      tooltip: hint,
      min: min === undefined ? undefined : min * factor,
      max: max === undefined ? undefined : max * factor,
      // A field's step sets how fast it drags. A typed value keeps all its digits.
      step: type === 'integer' ? 1 : undefined,
      speed: unit ? 0.5 : type === 'integer' ? undefined : step,
      unit: unit && '°',
      live: false,
      lines: type === 'list' ? 3 : undefined,
    };
    this.vectorOptions = { ...this.options, unit: undefined, parts: field.parts, mixed: this.mixedParts };
  }

  /** Adds a sentence to the field's tooltip, in place of the last one. */
  explain(sentence: string): void {
    const tooltip = [this.field.hint, sentence].filter(Boolean).join('. ');
    this.options.tooltip = this.vectorOptions.tooltip = tooltip;
  }

  draw(ui: Ui): void {
    const { edits, states } = this.parts;
    this.wasDrawn = true;
    this.read();
    const { shown, options } = this;
    if (shown === undefined) return;
    options.disabled = this.field.name === 'visible' && states.isHidden(this.targets[this.targets.length - 1]!);
    const next = this.widget(ui, shown);
    const { changed, committed, cancelled, part } = ui.last;
    if (cancelled) {
      if (edits.owner === this) edits.cancel();
      return;
    }
    if (changed) this.write(next, part);
    if (committed && edits.owner === this) edits.commit();
  }

  private widget(ui: Ui, shown: FieldValue): FieldValue {
    const { label, type, min, max } = this.field;
    const { options, choices } = this;
    if (choices) return ui.combo(label, shown, choices, options);
    if (typeof shown === 'boolean') return ui.checkbox(label, shown, options);
    if (typeof shown === 'string') return ui.textField(label, shown, options);
    if (typeof shown !== 'number') return ui.vector(label, shown as number[], this.vectorOptions);
    if (type === 'color') return ui.color(label, shown, options);
    const isRange = min !== undefined && max !== undefined && max - min <= 360 && !options.mixed;
    return isRange ? ui.slider(label, shown, options) : ui.number(label, shown, options);
  }

  private read(): void {
    const { targets, field, parts, mixedParts } = this;
    const value = targets[targets.length - 1]!.get(field.name);
    const hasChanged = !same(value, this.value);
    if (hasChanged) this.shown = value === undefined ? undefined : this.toShown(value);
    this.value = value;
    const isEditing = parts.edits.owner === this;
    if (targets.length > COMPARED_LIVE && !this.hasSceneChanged() && !(isEditing && hasChanged)) return;
    this.options.mixed = false;
    mixedParts.fill(false);
    for (let index = 0; index < targets.length - 1; index++) {
      const other = targets[index]!.get(field.name);
      if (same(other, value)) continue;
      this.options.mixed = true;
      if (!Array.isArray(other) || !Array.isArray(value)) break;
      for (let part = 0; part < value.length; part++) mixedParts[part] ||= other[part] !== value[part];
    }
  }

  private toShown(value: FieldValue): FieldValue {
    const { type } = this.field;
    if (this.choices) return this.choices.find((choice) => same(choice.value, value))?.value ?? value;
    if (typeof value === 'number') return value * this.factor;
    if (typeof value !== 'object') return value;
    if (!Array.isArray(value) || type === 'other') return JSON.stringify(value);
    if (type === 'list') return value.join('\n');
    const numbers = value as number[];
    if (type !== 'color') return numbers.map((part) => part * this.factor);
    return numbers.slice(0, 3).reduce((hex, channel) => hex * 256 + Math.round(clamp(channel, 0, 1) * 255), 0);
  }

  /** What a target's field becomes. Of a vector, only the parts that the user changed are taken. */
  private toStored(next: FieldValue, old: FieldValue, part: number): FieldValue {
    const { type } = this.field;
    if (this.choices) return next;
    if (typeof next === 'number' && Array.isArray(old)) {
      return [...[16, 8, 0].map((shift) => Number((((next >> shift) & 0xff) / 255).toFixed(3))), ...old.slice(3)];
    }
    if (typeof next === 'number') return next / this.factor;
    if (typeof next === 'string' && typeof old === 'object') {
      return type === 'list' ? next.split('\n').filter(Boolean) : (JSON.parse(next) as FieldValue);
    }
    if (!Array.isArray(next) || !Array.isArray(old)) return next;
    const isChanged = (index: number): boolean => index === part || next[index] !== (this.shown as number[])[index];
    return old.map((value, index) => (isChanged(index) ? (next[index] as number) / this.factor : (value as number)));
  }

  private write(next: FieldValue, part: number): void {
    const { edits, states, shell } = this.parts;
    const { name, label } = this.field;
    edits.begin(`Set ${label.toLowerCase()} of ${nameOf(this.targets)}`, this);
    for (const target of this.targets) {
      const old = target.get(name);
      if (old === undefined) continue;
      let value: FieldValue;
      try {
        value = this.toStored(next, old, part);
      } catch (error) {
        return shell.toast(`${label} takes JSON`, { tone: 'error', detail: (error as Error).message });
      }
      if (name === 'position' && part === 1) states.setYLocked(target, true);
      const isByMatrix =
        target.type !== 'entity' && (target.instance !== undefined || !target.object?.matrixAutoUpdate);
      if (isByMatrix && isPoseField(name) && target.placement)
        edits.setAll(target, target.placement.place({ [name]: value }));
      else edits.set(target, name, value);
    }
  }
}
