// 200 widgets in five windows. The query string names the GUI, which is used as its own documentation shows, and the
// panel: all sliders, or five kinds in turn.
const query = new URLSearchParams(location.search);
const KINDS = query.get('panel') === 'mixed' ? ['slider', 'number', 'checkbox', 'label', 'progress'] : ['slider'];
const WINDOWS = 5;
const ROWS = 40;
const requestFrame = requestAnimationFrame.bind(window);
const canvas = document.querySelector('canvas');
const windows = Array.from({ length: WINDOWS }, (_, column) => ({
  title: `Window ${column}`,
  x: 10 + column * 315,
  rows: Array.from({ length: ROWS }, (_, row) => ({
    label: `Value ${column * ROWS + row}`,
    kind: KINDS[row % KINDS.length],
    value: 50.5,
    isOn: false,
    text: `Score ${row}: 50.5`,
  })),
}));
const rows = windows.flatMap((each) => each.rows);

function column({ x }) {
  const element = Object.assign(document.createElement('div'), { className: 'column' });
  element.style.left = `${x}px`;
  return document.body.appendChild(element);
}

/** Each gives what to do in a frame, and how to stop and start whatever it runs by itself. */
const GUIS = {
  none: () => ({}),

  async scrim() {
    const [{ attach }, { PerspectiveCamera, Scene }] = await Promise.all([import('three-scrim'), import('three')]);
    window.requestAnimationFrame = (callback) => (bench.frameRequests++, requestFrame(callback));
    const renderer = { domElement: canvas, render() {} };
    const overlay = attach({ renderer, scene: new Scene(), camera: new PerspectiveCamera(), editor: false });
    for (const { title, x, rows } of windows) {
      const draw = (ui) => {
        for (const row of rows) {
          if (row.kind === 'slider') row.value = ui.slider(row.label, row.value, { min: 0, max: 100 });
          else if (row.kind === 'number') row.value = ui.number(row.label, row.value);
          else if (row.kind === 'checkbox') row.isOn = ui.checkbox(row.label, row.isOn);
          else if (row.kind === 'label') ui.label(row.text);
          else ui.progress(row.label, row.value / 100);
        }
      };
      overlay.panel(title, draw, { rect: { x, y: 0, width: 300 } });
    }
    return { setRunning: (isRunning) => (isRunning ? overlay.open() : overlay.close()) };
  },

  async imgui() {
    // It does not survive bundling, so its files are loaded as they are.
    const path = '/raw/@mori2003/jsimgui/build/mod.js';
    const { ImGui, ImGuiCond, ImGuiImplWeb, ImVec2 } = await import(/* @vite-ignore */ location.origin + path);
    Object.assign(canvas, { width: innerWidth, height: innerHeight });
    await ImGuiImplWeb.Init({ canvas });
    const cell = [0];
    const flag = [false];
    const barSize = new ImVec2(0, 0);
    const widget = (row) => {
      cell[0] = row.value;
      if (row.kind === 'slider') {
        if (ImGui.SliderFloat(row.label, cell, 0, 100)) row.value = cell[0];
      } else if (row.kind === 'number') {
        if (ImGui.DragFloat(row.label, cell)) row.value = cell[0];
      } else if (row.kind === 'checkbox') {
        flag[0] = row.isOn;
        if (ImGui.Checkbox(row.label, flag)) row.isOn = flag[0];
      } else if (row.kind === 'label') ImGui.Text(row.text);
      else {
        ImGui.ProgressBar(row.value / 100, barSize, `${Math.round(row.value)}%`);
        ImGui.SameLine();
        ImGui.Text(row.label);
      }
    };
    let isPlaced = false;
    const frame = () => {
      ImGuiImplWeb.BeginRender();
      for (const { title, x, rows } of windows) {
        if (!isPlaced) {
          ImGui.SetNextWindowPos(new ImVec2(x, 0), ImGuiCond.Once);
          ImGui.SetNextWindowSize(new ImVec2(300, 970), ImGuiCond.Once);
        }
        ImGui.Begin(title);
        for (const row of rows) widget(row);
        ImGui.End();
      }
      isPlaced = true;
      ImGuiImplWeb.EndRender();
    };
    return { frame };
  },

  async lil() {
    const { GUI } = await import('lil-gui');
    const controllers = windows.flatMap((each) => {
      const gui = new GUI({ container: column(each), title: each.title, width: 300 });
      // It has no label and no progress bar, so those are a disabled text field and a disabled slider.
      const add = {
        slider: (row) => gui.add(row, 'value', 0, 100),
        number: (row) => gui.add(row, 'value'),
        checkbox: (row) => gui.add(row, 'isOn'),
        label: (row) => gui.add(row, 'text').disable(),
        progress: (row) => gui.add(row, 'value', 0, 100).disable(),
      };
      return each.rows.map((row) => add[row.kind](row).name(row.label));
    });
    return { setRunning: (isRunning) => controllers.forEach((controller) => controller.listen(isRunning)) };
  },

  async tweakpane() {
    const { Pane } = await import('tweakpane');
    // It has no progress bar, so that is a disabled slider.
    const bindings = {
      slider: ['value', { min: 0, max: 100 }],
      number: ['value', {}],
      checkbox: ['isOn', {}],
      label: ['text', { readonly: true, interval: 0 }],
      progress: ['value', { min: 0, max: 100, disabled: true }],
    };
    const panes = windows.map((each) => {
      const pane = new Pane({ container: column(each), title: each.title });
      for (const row of each.rows) {
        const [key, options] = bindings[row.kind];
        pane.addBinding(row, key, { ...options, label: row.label });
      }
      return pane;
    });
    return { frame: () => panes.forEach((pane) => pane.refresh()) };
  },
};

const gui = await GUIS[query.get('gui')]();
let time = 0;

function change(row, index) {
  row.value = 50 + 49 * Math.sin(time + index);
  if (row.kind === 'checkbox') row.isOn = !row.isOn;
  if (row.kind === 'label') row.text = `Score ${index}: ${row.value.toFixed(1)}`;
}

window.bench = {
  /** How many frames Scrim has asked for. */
  frameRequests: 0,
  setRunning: (isRunning) => gui.setRunning?.(isRunning),
  /** Runs so many frames, in each of which the first `changing` values change. */
  run: (frames, changing) =>
    new Promise((resolve) => {
      const frame = () => {
        time += 0.05;
        for (let index = 0; index < changing; index++) change(rows[index], index);
        gui.frame?.();
        if (--frames > 0) requestFrame(frame);
        else resolve();
      };
      requestFrame(frame);
    }),
};
