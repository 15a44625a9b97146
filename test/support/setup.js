import fc from "fast-check";

// For a longer search: SEED=7 RUNS=20000 npx vitest run test/property
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) });
