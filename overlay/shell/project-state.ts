import { Preference, type StoredFields } from '../page/preference.js';

/**
 * Editor state that survives a reload. Dev servers share a few ports, so it is stored by project, and the project is
 * known only once the server has answered.
 */
export class ProjectState {
  private project: string | undefined;
  private readonly waiting: ((project: string) => void)[] = [];

  /** See `Shell.remember`. */
  remember(name: string, version: number, restore: (stored: StoredFields) => void): (state: object) => void {
    let preference: Preference | undefined;
    let unwritten: object | undefined;
    const load = (project: string): void => {
      preference = new Preference(name, project);
      // What the user has done in the meantime is newer than what is stored.
      if (unwritten) preference.writeFields(version, unwritten);
      else preference.readFields(version, restore);
    };
    if (this.project === undefined) this.waiting.push(load);
    else load(this.project);
    return (state) => {
      if (preference) preference.writeFields(version, state);
      else unwritten = state;
    };
  }

  /** Names the project, which restores all that has been registered. */
  setProject(project: string): void {
    this.project = project;
    for (const load of this.waiting.splice(0)) load(project);
  }
}
