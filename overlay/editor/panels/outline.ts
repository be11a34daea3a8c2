import type { Object3D } from 'three';
import type { IconName } from '../../../src/paint/icons.js';
import { watch } from '../../scene/revision.js';
import { classOf, colorOf, faceOf, givenName, shapeOf } from '../../scene/targets/appearance.js';
import { instanceLimit } from '../../scene/targets/instances.js';
import type { Target } from '../../scene/targets/target.js';
import type { Needs } from '../parts.js';
import { InstanceRows } from './instance-rows.js';
import { RowTree, type Rows } from './row-tree.js';

export type OutlineNeeds = Needs<'view' | 'catalogue' | 'targets' | 'sceneRevision' | 'sweep'>;

/** A heading in the outliner. */
export class Folder {
  children: OutlineNode[] = [];

  constructor(
    readonly label: string,
    readonly icon: IconName,
  ) {}
}

export type OutlineNode = Folder | Target | Object3D;

const NONE: readonly OutlineNode[] = [];
/** While a search shows, it is run again for the game's adds and removes no more often than this. */
const SEARCH_FRAMES = 30;

/** The outliner's rows: the maps' entities and the scene's tree, or what a search finds in them. */
export class Outline {
  private readonly top = new Folder('', 'folder');
  private readonly entities = new Folder('Map', 'layers');
  private readonly settings = new Folder('Map settings', 'settings');
  private readonly found = new Folder('', 'search');
  private readonly whole = new RowTree<OutlineNode>(this.top, (node) => this.childrenOf(node));
  private readonly instanceRows = new WeakMap<Object3D, InstanceRows>();
  private readonly results = new RowTree<OutlineNode>(this.found, (node) =>
    node === this.found ? node.children : NONE,
  );
  private scene: Object3D | undefined;
  private readonly haveEntitiesChanged = watch(() => this.parts.catalogue.entities);
  private readonly hasSceneChanged = watch(() => [this.parts.sceneRevision.track(), this.parts.sweep.revision.track()]);
  private query = '';
  private searchAge = 0;

  constructor(private readonly parts: OutlineNeeds) {}

  get rows(): RowTree<OutlineNode> {
    return this.query ? this.results : this.whole;
  }

  /** Catches up with the maps, the scene and the query, and gives the number of rows. */
  update(query: string): number {
    const hasChanged = this.haveEntitiesChanged() || this.parts.view.scene !== this.scene;
    if (hasChanged) this.rebuild();
    const isStale = this.searchAge++ > SEARCH_FRAMES && this.hasSceneChanged();
    if (query !== this.query || (query && (hasChanged || isStale))) {
      this.query = query;
      this.searchAge = 0;
      this.found.children = query ? this.search(query) : [];
    }
    return this.rows.measure();
  }

  targetOf(node: OutlineNode | undefined): Target | undefined {
    if (node === undefined || node instanceof Folder) return undefined;
    return isObject(node) ? this.parts.targets.of(node) : node;
  }

  /** Opens the way to a target, and gives its row, or -1. */
  reveal(target: Target): number {
    const node = target.type === 'entity' ? target : target.object;
    if (!node) return -1;
    if (this.query) return this.results.reveal([node]);
    if (!isObject(node)) return this.whole.reveal([target.placement ? this.entities : this.settings, node]);
    const path = [node];
    while (path[0] !== this.scene && path[0]!.parent) path.unshift(path[0]!.parent);
    return this.whole.reveal(target.instance === undefined ? path : [...path, target]);
  }

  private childrenOf(node: OutlineNode): Rows<OutlineNode> {
    if (!isObject(node) || instanceLimit(node) === 0) return 'children' in node ? node.children : NONE;
    if (!this.instanceRows.has(node)) this.instanceRows.set(node, new InstanceRows(node, this.parts));
    return this.instanceRows.get(node)!;
  }

  private rebuild(): void {
    const { catalogue, view } = this.parts;
    const { entities, settings, whole } = this;
    const hadEntities = entities.children.length > 0;
    const existing = catalogue.entities.filter((target) => target.exists);
    entities.children = existing.filter((target) => target.placement);
    settings.children = existing.filter((target) => !target.placement);
    this.top.children = [...[settings, entities].filter(({ children }) => children.length > 0), view.scene];
    if (!hadEntities && entities.children.length > 0) whole.openPath([entities]);
    if (view.scene !== this.scene) whole.openPath([view.scene]);
    this.scene = view.scene;
  }

  /** Every word must be in the name, the kind or the look of an unnamed object, in any letter case. */
  private search(query: string): OutlineNode[] {
    const { catalogue, view, targets } = this.parts;
    const words = query.split(/\s+/).map((word) => new RegExp(word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'i'));
    // A scene has few kinds and looks, so which of the words each holds is worked out once, as bits.
    const known = new Map<string, number>();
    const wordsIn = (text: string): number => {
      let bits = known.get(text);
      if (bits === undefined)
        known.set(text, (bits = words.reduce((sum, word, at) => sum | (+word.test(text) << at), 0)));
      return bits;
    };
    const matches = (name: string, bits: number): boolean => {
      for (let at = 0; at < words.length; at++) if (!(bits & (1 << at)) && !words[at]!.test(name)) return false;
      return true;
    };
    const listed = [...this.settings.children, ...this.entities.children] as Target[];
    const found: OutlineNode[] = listed.filter(({ label, kind }) => matches(label, wordsIn(kind)));
    const already = new Set<OutlineNode | undefined>(found);
    let [type, kind] = ['', 0];
    const isFound = (object: Object3D): boolean => {
      if (object.type !== type) kind = wordsIn((type = object.type));
      if (givenName(object)) return matches(object.name, kind);
      const face = faceOf(object) ?? object;
      const look = wordsIn(colorOf(face)) | wordsIn(shapeOf(face)) | wordsIn(classOf(object));
      return matches(targets.provenance?.labelOf(object) ?? object.name, kind | look);
    };
    const visit = (object: Object3D): void => {
      if (isFound(object) && (already.size === 0 || !already.has(catalogue.entityOf(object)))) found.push(object);
      for (const child of object.children) visit(child);
    };
    visit(view.scene);
    return found;
  }
}

/** Whether a node is an object of the scene. */
export function isObject(node: OutlineNode): node is Object3D {
  return 'isObject3D' in node;
}

/** Whether a node's row can be opened. */
export function hasRowsUnder(node: OutlineNode): boolean {
  return 'children' in node && (node.children.length > 0 || (isObject(node) && instanceLimit(node) > 0));
}
