export { lpcFrames } from '../../../src/engine/authoring.ts';
