// Every widget, declared as a game would declare it. It is also the place to copy a line from.
import { Color, Vector3 } from 'three';
import type { Ui } from '../../src/gui/ui.js';

const WEAPONS = [
  'Axe',
  'Bow',
  'Crossbow',
  'Dagger',
  'Flail',
  'Halberd',
  'Lance',
  'Mace',
  'Sling',
  'Spear',
  'Staff',
  'Sword',
];
const LONG_LIST = 100_000;

/** Makes the function that draws the gallery, with values of its own to edit. */
export function createGallery(): (ui: Ui) => void {
  const pages = { Values: values(), Data: data(), Layout: layout(), Popups: popups() };
  return (ui) => {
    ui.tabs({
      Values: () => pages.Values(ui),
      Data: () => pages.Data(ui),
      Layout: () => pages.Layout(ui),
      Popups: () => pages.Popups(ui),
    });
  };
}

function values(): (ui: Ui) => void {
  const state = {
    speed: 7.5,
    distance: 120,
    lives: 3,
    mass: 72.5,
    position: [1.5, 0, -4.25],
    heading: 0.8,
    solid: true,
    quality: 'Medium',
    weapon: 'Bow',
    name: 'Scout',
    notes: 'Guards the bridge.\n橋を守る · يحرس الجسر · 🏹',
    tint: '#ff8a3d',
    fog: 0x6fb3ffb0,
  };
  const enemy = { hitPoints: 40, isBoss: false, glow: new Color('#8a5cff'), home: new Vector3(4, 0, 9) };

  return (ui) => {
    state.speed = ui.slider('Speed', state.speed, { min: 0, max: 20, tooltip: 'Metres a second' });
    state.distance = ui.slider('Distance', state.distance, { min: 0.1, max: 10_000, log: true });
    state.lives = ui.slider('Lives', state.lives, { min: 1, max: 9, step: 1 });
    state.mass = ui.number('Mass', state.mass, {
      min: 0,
      unit: ' kg',
      tooltip: 'Drag, or click and type a sum such as 2*3+1',
    });
    state.position = ui.vector('Position', state.position);
    state.heading = ui.angle('Heading', state.heading);
    state.solid = ui.checkbox('Solid', state.solid);
    state.quality = ui.radio('Quality', state.quality, ['Low', 'Medium', 'High']);
    state.weapon = ui.combo('Weapon', state.weapon, WEAPONS);
    state.tint = ui.color('Tint', state.tint);
    state.fog = ui.color('Fog', state.fog, { alpha: true });
    state.name = ui.textField('Name', state.name, { placeholder: 'Nameless' });
    state.notes = ui.textField('Notes', state.notes, { lines: 3 });
    ui.separator();
    ui.row(() => {
      if (ui.button('Spawn', { icon: 'plus', class: 'primary' }))
        ui.toast(`Spawned ${state.name}`, { tone: 'success' });
      if (ui.button('Reset')) state.speed = 7.5;
      ui.button('Locked', { disabled: true });
      ui.space();
      if (ui.iconButton('magnet', 'Snap', { checked: state.solid })) state.solid = !state.solid;
      if (ui.iconButton('trash', 'Clear the notes')) state.notes = '';
    });
    ui.header('Fields, by type', () => {
      ui.field(enemy, 'hitPoints', { min: 0, max: 100, step: 1 });
      ui.field(enemy, 'isBoss');
      ui.field(enemy, 'glow');
      ui.field(enemy, 'home');
    });
  };
}

function data(): (ui: Ui) => void {
  const wave = Array.from({ length: 90 }, (_, index) => 16 + Math.sin(index / 7) * 3 + Math.sin(index / 1.7));
  const bins = Array.from({ length: 24 }, (_, index) => Math.round(90 * Math.exp(-((index - 10) ** 2) / 30)) + 4);
  let picture: HTMLCanvasElement | undefined;
  let selected = 2;

  return (ui) => {
    ui.plot('Frame time', wave, { min: 8, max: 28, unit: ' ms' });
    ui.histogram('Damage', bins);
    ui.progress('Loading', 0.64);
    ui.image('Texture', (picture ??= checkerboard()));
    ui.table(
      'Loot',
      [{ label: 'Item', weight: 2 }, 'Weight', 'Price'],
      WEAPONS.length,
      (row) => {
        ui.label(WEAPONS[row]!);
        ui.label(`${(row % 4) + 1} kg`, { class: 'muted' });
        ui.label(String(15 + row * 35));
      },
      { height: 112 },
    );
    ui.separator('100,000 rows');
    ui.list(
      'Crates',
      LONG_LIST,
      (index) => {
        if (ui.item(`Crate ${index + 1}`, { icon: 'box', selected: index === selected })) selected = index;
      },
      { height: 99 },
    );
  };
}

function layout(): (ui: Ui) => void {
  const shown = { hidden: false, inactive: false, disabled: false };
  const stick = { x: 0.3, y: -0.4 };

  return (ui) => {
    ui.label('Text wraps to the width that it is given, and is right in the first frame that shows it.', {
      wrap: true,
      class: 'muted',
    });
    ui.row(() => {
      ui.button('Fit');
      ui.button('60 px', { width: 60 });
      ui.button('Grow', { width: 'grow' });
      ui.button('2fr', { width: '2fr' });
    });
    ui.grid(4, () => {
      for (const side of ['North', 'East', 'South', 'West']) ui.button(side);
    });
    ui.separator('States');
    ui.row(
      () => {
        shown.hidden = ui.checkbox('Hidden', shown.hidden);
        shown.inactive = ui.checkbox('Inactive', shown.inactive);
        shown.disabled = ui.checkbox('Disabled', shown.disabled);
      },
      { gap: 12 },
    );
    ui.row(() => {
      ui.button('Before');
      ui.column(() => ui.button('Inside'), { ...shown, width: 'fit' });
      ui.button('After');
    });
    ui.separator('Free places, and a widget of your own');
    ui.free(() => {
      joystick(ui, stick);
      ui.label(`x ${stick.x.toFixed(2)}`, { x: 96, y: 22, class: 'mono' });
      ui.label(`y ${stick.y.toFixed(2)}`, { x: 96, y: 42, class: 'mono' });
    });
    ui.scroll(
      () => {
        ui.tree(
          'Meadow',
          () => {
            ui.tree('Trees', () => ['Oak', 'Birch', 'Pine'].forEach((name) => ui.label(name, { icon: 'tree-pine' })), {
              icon: 'folder',
              open: true,
            });
            ui.tree('Lights', () => ui.label('Sun', { icon: 'sun' }), { icon: 'folder' });
          },
          { icon: 'globe', open: true },
        );
      },
      { height: 120 },
    );
  };
}

function joystick(ui: Ui, stick: { x: number; y: number }): void {
  ui.canvas(
    'Stick',
    (painter, width, height) => {
      painter.circle(width / 2, height / 2, 38, 0x80889940, 1.5);
      painter.line(width / 2, height / 2, width / 2 + stick.x * 30, height / 2 + stick.y * 30, 0x4c7ff0ff, 2);
      painter.circle(width / 2 + stick.x * 30, height / 2 + stick.y * 30, 7, 0x4c7ff0ff);
    },
    { width: 80, height: 80, role: 'slider', value: stick.x },
  );
  if (!ui.last.held) return;
  const { x, y, width, height } = ui.last.bounds();
  const across = (ui.pointer.x - x - width / 2) / 30;
  const down = (ui.pointer.y - y - height / 2) / 30;
  const reach = Math.max(1, Math.hypot(across, down));
  stick.x = across / reach;
  stick.y = down / reach;
}

function popups(): (ui: Ui) => void {
  let hasGrid = true;
  let isAsking = false;

  return (ui) => {
    ui.menuBar(() => {
      ui.menu('File', () => {
        if (ui.menuItem('Export', { icon: 'save', keys: 'F9' })) ui.toast('Chose Export');
        ui.menu('Recent', () => ['Meadow', 'Caves'].forEach((name) => ui.menuItem(name) && ui.toast(`Chose ${name}`)));
        ui.separator();
        ui.menuItem('Publish', { disabled: true });
      });
      ui.menu('View', () => {
        if (ui.menuItem('Grid', { checked: hasGrid })) hasGrid = !hasGrid;
      });
    });
    ui.label('This line has a context menu.', { icon: 'mouse-pointer' });
    ui.contextMenu(() => ['Copy', 'Paste'].forEach((name) => ui.menuItem(name) && ui.toast(`Chose ${name}`)));
    ui.grid(4, () => {
      for (const tone of ['info', 'success', 'warning', 'error'] as const) {
        if (ui.button(tone))
          ui.toast(`A toast with the tone "${tone}"`, { tone, detail: 'It goes by itself, or with a click.' });
      }
    });
    if (ui.button('Delete level…', { icon: 'trash', class: 'danger', tooltip: 'Only asks' })) isAsking = true;
    let isAnswered = false;
    const isOpen = ui.modal('Delete level', isAsking, () => {
      ui.label('This is a modal. Escape or a click beside it closes it, and nothing is deleted either way.', {
        wrap: true,
      });
      ui.row(
        () => {
          isAnswered = ui.button('Cancel');
          isAnswered = ui.button('Delete', { class: 'primary' }) || isAnswered;
        },
        { justify: 'end' },
      );
    });
    isAsking = isOpen && !isAnswered;
  };
}

function checkerboard(): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width: 128, height: 64 });
  const context = canvas.getContext('2d')!;
  for (let cell = 0; cell < 32; cell++) {
    context.fillStyle = `hsl(${(cell % 8) * 40} 70% ${(cell + (cell >> 3)) % 2 ? 62 : 44}%)`;
    context.fillRect((cell % 8) * 16, (cell >> 3) * 16, 16, 16);
  }
  return canvas;
}
