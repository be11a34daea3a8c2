import type { Ui } from '../../../src/gui/ui.js';
import type { Creatable } from '../../scene/targets/catalogue.js';
import { primitives } from '../primitives.js';
import { iconOf } from '../viewport/markers.js';
import type { PointerTool } from '../viewport/pointer-tool.js';
import type { Needs } from '../parts.js';

/** Gives what draws the things that can be added: click one and then the world, or drag it there. */
export function palettePanel(
  { catalogue, settings, targets }: Needs<'catalogue' | 'settings' | 'targets'>,
  pointer: PointerTool,
): (ui: Ui) => void {
  const plain = primitives(targets);
  const isArmed = ({ group, label }: Creatable): boolean =>
    settings.placing?.group === group && settings.placing.label === label;

  const button = (ui: Ui, creatable: Creatable): void => {
    const options = {
      icon: iconOf(creatable),
      checked: isArmed(creatable),
      class: 'palette-item',
      width: 'grow',
    } as const;
    const isClicked = ui.button(creatable.label, options);
    const { dragged, released } = ui.last;
    if (dragged) settings.placing = creatable;
    if (dragged && released) pointer.drop();
    else if (isClicked) settings.placing = isArmed(creatable) ? undefined : creatable;
  };

  return (ui) => {
    const all = [...catalogue.creatables, ...plain()];
    ui.label(
      settings.placing ? 'Click in the world. Hold Shift to place several.' : 'Pick one, or drag it into the world.',
      {
        class: 'muted',
        wrap: true,
      },
    );
    for (const group of new Set(all.map((creatable) => creatable.group))) {
      ui.separator(group);
      ui.grid(2, () => all.forEach((creatable) => creatable.group === group && button(ui, creatable)), { id: group });
    }
  };
}
