// The classic script that the plugin and `three-scrim dev` put before the game's, to see its physics worlds being made.
import { findPageWorlds } from './physics/worlds.js';

findPageWorlds();
