import { integer } from '../shared/params.ts';

export const CHANNEL = integer({
  min: 0,
  max: 32,
  default: 0,
  about: 'The channel to hear, from 1; 0 mixes them all. One that is not there is silent.',
});
