/** A mistake in what `attach` was given. It is the only kind of error that `attach` throws in a browser. */
export class OptionError extends Error {}
