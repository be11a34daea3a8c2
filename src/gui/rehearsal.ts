export { findFieldObjects as rehearse } from './dry-run.js';
