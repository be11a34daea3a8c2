/** The name of a built-in theme. */
export type ThemeName = 'dark' | 'light' | 'high-contrast';

/** The colours that are drawn on the game's picture, which does not change with the theme. */
const VIEW = `
  --axis-x: #f2555f; --axis-y: #7fd14f; --axis-z: #4d95ff;
  --handle-view: #f2f4f8; --handle-hover: #ffd84d; --selection: #ffa63d; --hover-outline: #ffffffb0;`;

/** Each theme is a sheet of variables, laid over the base sheet. */
export const THEMES: Readonly<Record<ThemeName, string>> = {
  dark: `:root {${VIEW}
  --text: #e6e8ee; --text-muted: #a0a6b4; --text-faint: #7b8190;
  --panel: #1a1c22f7; --popup: #23262e; --header: #ffffff0a; --hover: #ffffff14; --backdrop: #06070a80; --shadow: #00000059;
  --window-border: #ffffff1a; --window-border-active: #ffffff30; --popup-border: #ffffff24; --line: #ffffff12; --line-strong: #ffffff2b;
  --control: #c8d4ff16; --control-hover: #c8d4ff24; --control-typing: #111318; --control-border: none;
  --button: #343844; --button-hover: #404553; --button-border: none; --segment: #454a59; --segment-text: #ffffff;
  --accent: #4c7ff0; --accent-hover: #6190f7; --accent-soft: #4c7ff040; --accent-text: #8fb3ff; --on-accent: #ffffff; --focus: #6f9cff;
  --rail: #363a46; --knob: #d5d9e3; --knob-hover: #ffffff; --progress: #3d66c2; --scrollbar: #ffffff38;
  --success: #5fd38d; --warning: #f5bd4f; --danger: #ff7d7d;
}`,
  light: `:root {${VIEW}
  --text: #1c2029; --text-muted: #565d6d; --text-faint: #7b8290;
  --panel: #fafbfcfa; --popup: #ffffff; --header: #1c20290b; --hover: #1c202914; --backdrop: #1c202950; --shadow: #10152438;
  --window-border: #1c202926; --window-border-active: #1c202945; --popup-border: #1c202929; --line: #1c202917; --line-strong: #1c202938;
  --control: #eaecf0; --control-hover: #dfe2e8; --control-typing: #ffffff; --control-border: none;
  --button: #ffffff; --button-hover: #f0f2f5; --button-border: #1c202930; --segment: #ffffff; --segment-text: #1c2029;
  --accent: #2f66e5; --accent-hover: #2557cc; --accent-soft: #2f66e529; --accent-text: #2157d2; --on-accent: #ffffff; --focus: #2f66e5;
  --rail: #d5d9e0; --knob: #2f66e5; --knob-hover: #1c48b0; --progress: #a5bff7; --scrollbar: #1c202945;
  --success: #147d45; --warning: #9a6200; --danger: #cc2f36;
}`,
  'high-contrast': `:root {${VIEW}
  --text: #ffffff; --text-muted: #ffffff; --text-faint: #cfcfcf;
  --panel: #000000; --popup: #000000; --header: #1f1f1f; --hover: #3a3a3a; --backdrop: #000000b0; --shadow: none;
  --window-border: #ffffff; --window-border-active: #ffe600; --popup-border: #ffffff; --line: #8a8a8a; --line-strong: #ffffff;
  --control: #000000; --control-hover: #2a2a2a; --control-typing: #000000; --control-border: #c4c4c4;
  --button: #000000; --button-hover: #3a3a3a; --button-border: #ffffff; --segment: #ffe600; --segment-text: #000000;
  --accent: #ffe600; --accent-hover: #fff27a; --accent-soft: #4d4500; --accent-text: #ffe600; --on-accent: #000000; --focus: #3df2ff;
  --rail: #8a8a8a; --knob: #ffffff; --knob-hover: #3df2ff; --progress: #6b6000; --scrollbar: #ffffff;
  --success: #5cff9d; --warning: #ffc94d; --danger: #ff9494;
}
radio:checked { font-weight: 600 }
item:checked, icon-button:checked, menu-item:hover, menu-item:focus { outline: 1px var(--accent) }`,
};
