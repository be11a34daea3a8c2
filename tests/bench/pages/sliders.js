// 200 sliders in five windows, in the GUI that the query string names, each used as its own documentation shows.
const WINDOWS = 5;
const ROWS = 40;
const requestFrame = requestAnimationFrame.bind(window);
const canvas = document.querySelector('canvas');
const windows = Array.from({ length: WINDOWS }, (_, column) => ({
  title: `Window ${column}`,
  x: 10 + column * 315,
  rows: Array.from({ length: ROWS }, (_, row) => ({ label: `Value ${column * ROWS + row}`, value: 50.5 })),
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
        for (const row of rows) row.value = ui.slider(row.label, row.value, { min: 0, max: 100 });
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
    let isPlaced = false;
    const frame = () => {
      ImGuiImplWeb.BeginRender();
      for (const { title, x, rows } of windows) {
        if (!isPlaced) {
          ImGui.SetNextWindowPos(new ImVec2(x, 0), ImGuiCond.Once);
          ImGui.SetNextWindowSize(new ImVec2(300, 970), ImGuiCond.Once);
        }
        ImGui.Begin(title);
        for (const row of rows) {
          cell[0] = row.value;
          if (ImGui.SliderFloat(row.label, cell, 0, 100)) row.value = cell[0];
        }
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
      return each.rows.map((row) => gui.add(row, 'value', 0, 100).name(row.label));
    });
    return { setRunning: (isRunning) => controllers.forEach((controller) => controller.listen(isRunning)) };
  },

  async tweakpane() {
    const { Pane } = await import('tweakpane');
    const panes = windows.map((each) => {
      const pane = new Pane({ container: column(each), title: each.title });
      for (const row of each.rows) pane.addBinding(row, 'value', { min: 0, max: 100, label: row.label });
      return pane;
    });
    return { frame: () => panes.forEach((pane) => pane.refresh()) };
  },
};

const gui = await GUIS[location.search.slice(1)]();
let time = 0;

window.bench = {
  /** How many frames Scrim has asked for. */
  frameRequests: 0,
  setRunning: (isRunning) => gui.setRunning?.(isRunning),
  /** Runs so many frames, in each of which the first `changing` values change. */
  run: (frames, changing) =>
    new Promise((resolve) => {
      const frame = () => {
        time += 0.05;
        for (let index = 0; index < changing; index++) rows[index].value = 50 + 49 * Math.sin(time + index);
        gui.frame?.();
        if (--frames > 0) requestFrame(frame);
        else resolve();
      };
      requestFrame(frame);
    }),
};
