// What a package holds in compiled form, which its manifest does not tell.

export interface Part {
  readonly name: string;
  /** An SPDX identifier. */
  readonly licence: string;
  readonly copyright: string;
  readonly source: string;
  /** What else the licence asks us to say. */
  readonly note?: string;
}

const XIPH = 'Xiph.Org Foundation';

const EMSCRIPTEN: Part = {
  name: 'Emscripten runtime, with musl',
  licence: 'MIT',
  copyright: 'The Emscripten authors; Rich Felker and others',
  source: 'https://github.com/emscripten-core/emscripten',
};

const PUFF: Part = {
  name: 'puff',
  licence: 'Zlib',
  copyright: '2002-2013 Mark Adler',
  source: 'https://github.com/madler/zlib',
};

const MPG123: Part = {
  name: 'mpg123',
  licence: 'LGPL-2.1-only',
  copyright: 'The mpg123 project',
  source: 'https://www.mpg123.de/',
  note: [
    'It is used unchanged, and lies alone in the file whose name starts with "decode-mp3". You may replace that',
    'file with your own build. Its source and build scripts are at https://github.com/eshaz/wasm-audio-decoders.',
  ].join('\n'),
};

/** By package. A name is another package that it has bundled. */
export const COMPILED_IN: Readonly<Record<string, readonly (Part | string)[]>> = {
  '@audio/decode-mp3': [MPG123, EMSCRIPTEN, 'mpg123-decoder', '@wasm-audio-decoders/common', 'simple-yenc'],
  '@audio/decode-opus': [
    EMSCRIPTEN,
    {
      name: 'libopus',
      licence: 'BSD-3-Clause',
      copyright: `${XIPH} and others`,
      source: 'https://opus-codec.org/',
    },
  ],
  '@wasm-audio-decoders/common': [PUFF],
  '@wasm-audio-decoders/ogg-vorbis': [
    EMSCRIPTEN,
    {
      name: 'libvorbis and libogg',
      licence: 'BSD-3-Clause',
      copyright: XIPH,
      source: 'https://github.com/xiph/vorbis',
    },
  ],
};

/** The kernels carry parts of its standard library. */
export const ALWAYS_SHIPPED: readonly string[] = ['assemblyscript'];
