import { Color, MathUtils, SRGBColorSpace } from 'three';
import { moved } from '../../../src/handles/motion.js';
import { clamp } from '../../../src/paint/rect.js';
import type { Ui } from '../../../src/gui/ui.js';
import type { VectorOptions } from '../../../src/widgets/vector.js';
import type { FieldDescription, FieldValue, Vec3 } from '../../../src/world/types.js';
import { eachAxis, same } from '../../../src/world/values.js';
import { is } from '../../scene/flags.js';
import { watch } from '../../scene/revision.js';
import { isPlacedByMatrix } from '../../scene/targets/matrix-pose.js';
import { isPoseField } from '../../scene/targets/object-target.js';
import { propertyAt, toFieldValue } from '../../scene/targets/properties.js';
import type { Target } from '../../scene/targets/target.js';
import { nameOf } from '../edits.js';
import type { Needs } from '../parts.js';
import { AXIS_NAMES, upAxisOf } from '../up-axis.js';
import type { HomeNote } from './homes.js';

export type FieldRowNeeds = Needs<'shell' | 'view' | 'targets' | 'states' | 'edits' | 'sceneRevision'>;

/** More targets than this are compared after edits only, and not in each frame. */
const COMPARED_LIVE = 16;

/** One field of the selected things, as the widget that suits it. */
export class FieldRow {
  /** Whether it was drawn since this was last cleared. */
  wasDrawn = false;
  /** Where its edits will be kept. Only the last of a run of rows with one home has it. */
  note: HomeNote | undefined;
  private isFocusDue = false;
  private value: FieldValue | undefined;
  /** `value` in the form that its widget takes. */
  private shown: FieldValue | undefined;
  /** What the widget edits in place of `shown`, for a colour that may be brighter than white. */
  private color: Color | undefined;
  private readonly hasSceneChanged = watch(() => this.parts.sceneRevision.track());
  private readonly mixedParts: boolean[] = [false, false, false, false];
  private readonly options: { id: string; mixed: boolean; disabled: boolean; tooltip?: string } & Record<
    string,
    unknown
  >;
  private readonly vectorOptions: VectorOptions;
  private readonly choices: { label: string; value: FieldValue }[] | undefined;
  /** From stored numbers to shown ones. */
  private readonly factor: number;

  constructor(
    private readonly parts: FieldRowNeeds,
    readonly field: FieldDescription,
    readonly targets: readonly Target[],
    layout?: Pick<VectorOptions, 'hideLabel' | 'width'>,
  ) {
    const { name, type, unit, min, max, step, hint, choices } = field;
    const factor = (this.factor = unit === 'radians' ? MathUtils.RAD2DEG : 1);
    this.choices = choices && Object.entries(choices).map(([label, value]) => ({ label, value }));
    this.options = {
      ...layout,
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

  /** Starts typing in it when it is next drawn, if it holds numbers. */
  focus(): void {
    this.isFocusDue = true;
  }

  draw(ui: Ui): void {
    const { edits, states } = this.parts;
    this.wasDrawn = true;
    this.read();
    const { shown, options } = this;
    if (shown === undefined) return;
    options.disabled = this.field.name === 'visible' && states.isHidden(this.targets[this.targets.length - 1]!);
    options.focus = this.vectorOptions.focus = this.isFocusDue || undefined;
    const next = this.widget(ui, shown);
    const { changed, committed, cancelled, part } = ui.last;
    this.isFocusDue = false;
    if (cancelled) {
      if (edits.owner === this) edits.cancel();
      this.value = undefined;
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
    if (this.color) return (ui.color(label, this.color, options), shown);
    if (type === 'color') return ui.color(label, shown, options);
    const isRange = min !== undefined && max !== undefined && max - min <= 360 && !options.mixed;
    return isRange ? ui.slider(label, shown, options) : ui.number(label, shown, options);
  }

  private read(): void {
    const { targets, field, parts, mixedParts } = this;
    const value = targets[targets.length - 1]!.get(field.name);
    const hasChanged = !same(value, this.value);
    if (hasChanged) this.show(value);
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

  private show(value: FieldValue | undefined): void {
    const { name, type, step, unit } = this.field;
    this.shown = value === undefined ? undefined : this.toShown(value);
    const numbers = [value].flat() as number[];
    if (type === 'color' && Array.isArray(value)) {
      const { object, type: targetType } = this.targets.at(-1)!;
      const live = targetType === 'object' ? propertyAt(object!, name) : undefined;
      const [r = 0, g = 0, b = 0] = numbers;
      if (is(live, 'isColor')) this.color = live.clone();
      else if (this.color ?? Math.max(r, g, b) > 1) this.color = new Color().setRGB(r, g, b, SRGBColorSpace);
    } else if (step && !unit && type !== 'integer') {
      // A value that its field's step would swamp drags by its own size.
      const size = Math.max(...numbers.map(Math.abs));
      this.options.speed = this.vectorOptions.speed = size > 0 && size < 10 * step ? undefined : step;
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
    if (this.color && Array.isArray(old)) {
      const channels = toFieldValue(this.color) as number[];
      return old.length > 3 ? [...channels, ...old.slice(3)] : channels;
    }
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
    const subject = nameOf(this.targets);
    edits.begin(label === subject ? `Set ${label}` : `Set ${label.toLowerCase()} of ${subject}`, this);
    const primary = this.targets.at(-1)!;
    // The members of an assembly keep their distances, and do not all go to the number that is typed.
    const lead = name === 'position' && this.parts.targets.isAssembly(this.targets) && (primary.get(name) as Vec3);
    for (const target of this.targets) {
      const old = target.get(name);
      if (old === undefined) continue;
      let value: FieldValue;
      try {
        value = this.toStored(next, lead || old, part);
      } catch (error) {
        return shell.toast(`${label} takes JSON`, { tone: 'error', detail: (error as Error).message });
      }
      if (lead && target !== primary)
        value = eachAxis((axis) => moved((old as Vec3)[axis], (value as Vec3)[axis] - lead[axis], 0));
      if (name === 'position' && AXIS_NAMES[part] === upAxisOf(this.parts.view.up)) states.setYLocked(target, true);
      const isByMatrix =
        target.type !== 'entity' &&
        (target.instance !== undefined || (target.object && isPlacedByMatrix(target.object)));
      if (isByMatrix && isPoseField(name) && target.placement)
        edits.setAll(target, target.placement.place({ [name]: value }));
      else edits.set(target, name, value);
    }
  }
}
