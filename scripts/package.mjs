import { packageExtension, prepare } from './setup.mjs';

prepare();
await packageExtension();
