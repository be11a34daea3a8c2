import fc from 'fast-check';

// Property tests repeat exactly. Set SCRIM_SEED to explore other cases.
fc.configureGlobal({ seed: Number(process.env.SCRIM_SEED ?? 20261221) });
