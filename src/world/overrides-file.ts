/** What marks a JSON file as an overrides file. */
export const OVERRIDES_FORMAT = 'three-scrim-overrides';

/** An overrides file with nothing in it, which stands in for one that is not there yet. */
export const EMPTY_OVERRIDES = `{
  "format": "${OVERRIDES_FORMAT}",
  "version": 1,
  "objects": {},
  "values": {}
}
`;
