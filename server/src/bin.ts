#!/usr/bin/env node
import nodeModule from 'node:module';

// Node 22 can keep what it has compiled. Worker threads learn of its cache through the environment.
const { enableCompileCache } = nodeModule as { enableCompileCache?: () => { directory?: string } };
const directory = enableCompileCache?.().directory;
if (directory) process.env.NODE_COMPILE_CACHE ??= directory;

// All output is written by then, and the heap need not be taken apart.
process.once('beforeExit', () => process.exit());

await import('./cli/main');
