import type { Object3D } from 'three';
import { assemblyOf } from '../../../src/source/solve/assemblies.js';
import type { Usage } from '../../../src/source/solve/usage.js';
import type { Site, Tracer, Value } from '../../../src/source/types.js';
import { messageOf, type Maybe } from '../../../src/world/values.js';
import type { Answer, Edit, Notice, Store, StoreContext, StoreFile } from '../../saving/store.js';
import type { GameView } from '../../scene/game-view.js';
import type { Target } from '../../scene/targets/target.js';
import type { MapCatalogue } from '../maps/catalogue.js';
import type { MapStore } from '../maps/store.js';
import { fieldLabel } from '../wording.js';
import { SourceConstants } from './constants/index.js';
import type { FieldChange } from './goals.js';
import { JsonSites } from './json-sites.js';
import { LiveValues } from './live-values.js';
import { LoadedModels } from './loaded-models.js';
import { Planner, type Plan } from './planner.js';
import { probe } from './probe.js';
import { Sites } from './sites.js';
import { TracedScene } from './traced-scene.js';
import { WrittenEdits } from './written.js';

/** How long it waits to look at what the game has loaded, and between looks while a model or an object may yet come. */
const CATCH_UP_MS = 500;

/** What the source store works with, besides what every store is given. */
export interface SourceInputs {
  readonly tracer: Tracer;
  readonly view: Pick<GameView, 'scene' | 'gameCamera' | 'up' | 'invalidate' | 'simulation'>;
  readonly maps: MapStore;
  readonly catalogue: MapCatalogue;
  /** What the code gave a field that shows an edit which is not in the code, if it shows one. */
  codedValueOf(target: Target, field: string): { readonly value: Maybe } | undefined;
  /** Hears of the objects that the code now builds differently, and of what the sites that changed had before. */
  rebuilt(objects: Object3D[], previous?: ReadonlyMap<Site, Value>): void;
}

/** Keeps edits in the game's own code, by changing the numbers that tracing has found behind them. */
export class SourceStore implements Store {
  readonly ready: Promise<unknown>;
  readonly sites: Sites;
  readonly live: LiveValues;
  readonly constants: SourceConstants;
  /** Says why no object's edit may change a site, for a reason that traces do not show. */
  whyReserved: (site: Site, usage: Usage) => string | undefined = () => undefined;
  readonly #json: JsonSites;
  readonly #models: LoadedModels;
  readonly #written: WrittenEdits;
  /** The values that each edit's sites had before it, for its undo. */
  readonly #replaced = new WeakMap<Edit, ReadonlyMap<Site, Value>>();
  #planner: Planner | undefined;
  #tracerRevision = -1;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isDisposed = false;

  constructor(
    private readonly context: StoreContext,
    private readonly inputs: SourceInputs,
  ) {
    const { tracer, view, maps, catalogue } = inputs;
    this.live = new LiveValues(tracer, view);
    this.live.listeners.add((things, previous) =>
      inputs.rebuilt(new TracedScene(tracer, view.scene).objectsWith(things), previous),
    );
    this.#json = new JsonSites(context, tracer, maps, this.live);
    this.sites = new Sites(context, tracer, this.#json, this.live);
    this.constants = new SourceConstants(
      tracer,
      this.sites,
      () => view.scene,
      () => this.#plannerForNow(),
    );
    this.#models = new LoadedModels(context, tracer, maps, catalogue, view);
    this.#written = new WrittenEdits(context, tracer, view, this.sites, this.#catchUpSoon);
    this.ready = this.catchUp();
    tracer.revisionListeners.add(this.#catchUpSoon);
    context.shell.on('opened', () => {
      void this.catchUp();
      this.constants.revision.bump();
    });
    context.shell.on('disposed', () => {
      this.#isDisposed = true;
      tracer.revisionListeners.delete(this.#catchUpSoon);
      clearTimeout(this.#timer);
    });
  }

  readonly #catchUpSoon = (): void => {
    if (this.#isDisposed) return;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.context.shell.guard('source editing', () => void this.catchUp());
    }, CATCH_UP_MS);
  };

  get files(): readonly StoreFile[] {
    return this.sites.files;
  }

  get notices(): readonly Notice[] {
    return this.#written.notices;
  }

  /** Opens the files that the game has loaded since the last call. Resolves once they are read. */
  catchUp(): Promise<unknown> {
    const { tracer } = this.inputs;
    if (tracer.loaded().length > 0) this.#catchUpSoon();
    this.#models.update();
    this.#written.check();
    if (this.#tracerRevision === tracer.revision) return this.sites.source.ready;
    this.#tracerRevision = tracer.revision;
    this.constants.revision.bump();
    const reading = tracer
      .files()
      .map((file) => (file.kind === 'json' ? this.#json.open(file) : this.sites.source.open(file.path, file.hash)));
    return Promise.all([...reading, this.sites.source.ready]);
  }

  homeOf(target: Target, field: string): Answer {
    if (target.type === 'entity') return undefined;
    if (this.constants.holds(target)) return this.constants.homeOf(target);
    const planner = this.#plannerForNow();
    const thing = field === 'position' ? planner.thingOf(target) : undefined;
    const members = (thing && assemblyOf(planner.usage, planner.scene, thing)) ?? [];
    const together = [target, ...members.flatMap((member) => (member === thing ? [] : planner.targetFor(member)))];
    const valueOf = (each: Target): Maybe =>
      (this.inputs.codedValueOf(each, field) ?? { value: each.get(field) }).value;
    const found = probe(planner, together, field, valueOf);
    return found && 'site' in found ? { ...this.sites.homeOf(found.site), note: found.note } : found;
  }

  apply(edit: Edit): boolean {
    if (!this.constants.holds(edit.target)) return false;
    this.constants.apply(edit.target, edit);
    return true;
  }

  keep(edits: readonly Edit[]): Answer[] {
    const answers = new Map<Edit, Answer>();
    const attempt = (batch: readonly Edit[], take: () => Answer[]): void => {
      try {
        if (batch.length > 0) take().forEach((answer, index) => answers.set(batch[index]!, answer));
      } catch (error) {
        for (const edit of batch) answers.set(edit, { whyNot: messageOf(error) });
      }
    };
    for (const edit of edits) {
      const { target } = edit;
      if (this.constants.holds(target)) attempt([edit], () => [this.constants.keep(target)]);
    }
    const undos = edits.filter(({ undoes }) => undoes && this.#replaced.has(undoes));
    const fresh = edits.filter((edit) => !edit.undoes && edit.target.type !== 'entity' && !answers.has(edit));
    attempt(undos, () => this.#undo(undos));
    attempt(fresh, () => this.#take(fresh));
    this.#planner = undefined;
    return edits.map((edit) => answers.get(edit));
  }

  saved(): void {
    this.#written.saved((target, field) => this.inputs.codedValueOf(target, field) !== undefined);
  }

  #take(edits: readonly Edit[]): Answer[] {
    this.#planner = undefined;
    const changes = edits.map((edit): FieldChange => {
      const coded = this.inputs.codedValueOf(edit.target, edit.field);
      return coded ? { ...edit, before: coded.value } : edit;
    });
    const plan = this.#plannerForNow().plan(changes);
    const sitesOf = (index: number): readonly Site[] => {
      const outcome = plan.outcomes[index];
      return outcome && 'sites' in outcome ? outcome.sites : [];
    };
    const taken = [...edits.keys()].filter((index) => sitesOf(index).length > 0);
    const before = new Map([...plan.values.keys()].map((site) => [site, site.value]));
    const { simulation } = this.inputs.view;
    if (taken.length > 0) simulation?.changing();
    // The runtime writes only what still shows the code's value, so that is put back first. Then all shows what a reload will.
    for (const index of taken) changes[index]!.target.set!(changes[index]!.field, changes[index]!.before);
    try {
      if (taken.length > 0) this.sites.set(plan.values, subjectsOf(plan, edits));
    } catch (error) {
      for (const index of taken) edits[index]!.target.set!(edits[index]!.field, edits[index]!.after);
      throw error;
    }
    for (const index of taken) this.#replaced.set(edits[index]!, before);
    const paired = new Set(simulation?.pairs().map(({ object }) => object));
    return plan.outcomes.map((outcome, index) => {
      if (!outcome || 'whyNot' in outcome) return outcome;
      const [site] = outcome.sites;
      // What a body places is not at its start before the first frame, nor perhaps after it.
      if (site && !paired.has(edits[index]!.target.object!))
        this.#written.note(edits[index]!.target, edits[index]!.field, outcome.sites);
      return site && this.sites.homeOf(site);
    });
  }

  #undo(edits: readonly Edit[]): Answer[] {
    const values = new Map(
      [...new Set(edits.map(({ undoes }) => this.#replaced.get(undoes!)!))].flatMap((each) => [...each]),
    );
    this.sites.set(values);
    // The runtime may have written over a value that a later store gives back. And a geometry that stood in for the
    // game's own can go, now that the game's has its old size again.
    for (const { target, field, after } of edits) target.set!(field, after);
    const home = this.sites.homeOf(values.keys().next().value!);
    return edits.map(() => home);
  }

  // The inspector asks about every field in one go, and they share what has been found out.
  #plannerForNow(): Planner {
    if (this.#planner) return this.#planner;
    queueMicrotask(() => (this.#planner = undefined));
    const planner: Planner = new Planner(this.inputs.tracer, this.inputs.view, {
      whyNot: (site, value) => this.whyReserved(site, planner.usage) ?? this.sites.whyNot(site, value),
      shorten: (site, value, tolerance) => this.sites.shorten(site, value, tolerance),
    });
    return (this.#planner = planner);
  }
}

/** What Changes calls the edit of each site. */
function subjectsOf({ outcomes, twins }: Plan, edits: readonly Edit[]): (site: Site) => string | undefined {
  const subjects = new Map<Site, string>();
  for (const [site, index] of twins) subjects.set(site, `Collider of ${edits[index]!.target.label}`);
  for (const [index, outcome] of [...outcomes.entries()].reverse()) {
    const { target, field } = edits[index]!;
    const subject = `${target.label}: ${fieldLabel(field === 'matrix' ? 'position' : field.split('.').at(-1)!)}`;
    for (const site of outcome && 'sites' in outcome ? outcome.sites : []) subjects.set(site, subject);
  }
  return (site) => subjects.get(site);
}
