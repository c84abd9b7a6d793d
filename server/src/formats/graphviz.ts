import { lazily } from '../util/data';

/** It is large, so it is loaded when a layout is first needed. */
export const graphviz = lazily(() => import('@viz-js/viz').then((module) => module.instance()));
