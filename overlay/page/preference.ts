import { messageOf } from '../../src/world/values.js';

/** The fields of a stored JSON object. Anything may have written them, so check each before use. */
export type StoredFields = Readonly<Record<string, unknown>>;

/** Text that `localStorage` keeps for this page. If the storage is blocked or full, that is reported once. */
export class Preference {
  private readonly key: string;
  private hasWarned = false;

  /** Give `project` for what must not carry over to another game that is served at the same address. */
  constructor(
    private readonly name: string,
    project?: string,
  ) {
    const page = location.pathname.replace(/index\.html$/, '');
    this.key = `three-scrim:${name}:${project === undefined ? page : `${project}:${page}`}`;
  }

  /** Passes the stored text to `use`, if there is any. If `use` throws, the text is backed up under another key. */
  read(use: (text: string) => void): void {
    let text: string | null = null;
    try {
      text = localStorage.getItem(this.key);
      if (text !== null) use(text);
    } catch (error) {
      if (text === null) return;
      console.warn(
        `Scrim: the stored ${this.name} cannot be read (${messageOf(error)}). It is kept under "${this.key}:unread".`,
      );
      this.write(text, ':unread');
    }
  }

  /** As `read`, for a JSON object that must be of the given version. */
  readFields(version: number, use: (fields: StoredFields) => void): void {
    this.read((text) => {
      const fields = JSON.parse(text) as StoredFields;
      if (fields.version !== version) throw new Error(`its version is ${String(fields.version)}, not ${version}`);
      use(fields);
    });
  }

  write(text: string, suffix = ''): void {
    try {
      localStorage.setItem(this.key + suffix, text);
    } catch (error) {
      if (!this.hasWarned) console.warn(`Scrim: the ${this.name} will not survive a reload (${messageOf(error)}).`);
      this.hasWarned = true;
    }
  }

  writeFields(version: number, fields: object): void {
    this.write(JSON.stringify({ version, ...fields }));
  }
}
