import { readFileSync } from 'node:fs';
import { PerspectiveCamera, Scene, Vector3 } from 'three';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { EditorCamera } from '../../../overlay/scene/view/editor-camera.js';
import { ProjectState } from '../../../overlay/shell/project-state.js';

const SAMPLE = JSON.parse(readFileSync(new URL('../../fixtures/stored/camera-1.json', import.meta.url), 'utf8'));
const [KEY] = Object.keys(SAMPLE) as [string];
let storage: Record<string, string>;

beforeEach(() => {
  storage = { ...SAMPLE };
  vi.stubGlobal('location', { pathname: '/index.html' });
  vi.stubGlobal('localStorage', {
    getItem: (key: string) => storage[key] ?? null,
    setItem: (key: string, text: string) => (storage[key] = text),
  });
});
afterEach(() => vi.unstubAllGlobals());

/** Opens the editor on a level, and gives the camera that replaces the game's. */
function cameraAfterReload(project: string, level: string) {
  const state = new ProjectState();
  const shell = { isOpen: true, mode: 'edit', on() {}, remember: state.remember.bind(state) };
  const scene = Object.assign(new Scene(), { name: level });
  const gameCamera = Object.assign(new PerspectiveCamera(), { name: 'Player' });
  const editor = new EditorCamera(shell as any, { scene, gameCamera, up: new Vector3(0, 1, 0), invalidate() {} });
  state.setProject(project);
  editor.update({ button: -1 } as any, false);
  return editor.pose();
}

test('a camera stored as version 1 comes back, but not in another project or level', () => {
  expect(cameraAfterReload('another', 'Yard')).toBeUndefined();
  expect(cameraAfterReload('5f3a9c1e', 'Cellar')).toBeUndefined();
  const camera = cameraAfterReload('5f3a9c1e', 'Yard')!;
  expect([...camera.position, ...camera.quaternion]).toEqual([-6, 4.5, 3, 0, -0.6, 0, 0.8]);
});

test.each(['{', 'null', '{"version":2}', '{"version":1}', SAMPLE[KEY].replace('4.5', 'null')])(
  'the stored text %s is backed up and ignored',
  (text) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    storage[KEY] = text;
    expect(cameraAfterReload('5f3a9c1e', 'Yard')).toBeUndefined();
    expect([storage[`${KEY}:unread`], warn.mock.calls.length]).toEqual([text, 1]);
    warn.mockRestore();
  },
);

test('what the user changes before the project is known wins over what was stored', () => {
  const state = new ProjectState();
  const restore = vi.fn();
  state.remember('camera', 1, restore)({ camera: null });
  state.setProject('5f3a9c1e');
  expect([restore.mock.calls, storage[KEY]]).toEqual([[], '{"version":1,"camera":null}']);
});
