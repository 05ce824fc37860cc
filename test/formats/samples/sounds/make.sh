#!/bin/sh
# Made most of these samples, with ffmpeg and sox. Each is 440 Hz at 0.5 on the left, and 660 Hz at 0.25 on the right.
set -e
cd "$(dirname "$0")"

tone() {
  rate=$1 seconds=$2
  shift 2
  ffmpeg -v error -y -f lavfi -i "aevalsrc=0.5*sin(2*PI*440*t)|0.25*sin(2*PI*660*t):s=$rate:d=$seconds" -bitexact "$@"
}
short() { tone 8000 0.04 "$@"; }
long() { tone 16000 0.5 "$@"; }

for codec in u8 s16le s24le s32le f32le f64le mulaw alaw; do short -c:a pcm_$codec $codec.wav; done
short -rf64 always rf64.wav
short -write_bext 1 -metadata title=Odd broadcast.wav
short -f wav - >streamed.wav
sox s16le.wav -B rifx.wav
for codec in s8 s24be s16le f32be mulaw; do short -c:a pcm_$codec $codec.aiff; done
for codec in s24le s16be f64be alaw; do short -c:a pcm_$codec $codec.caf; done
short -f caf - >streamed.caf

tone 16000 0.484 -c:a adpcm_ima_wav -block_size 128 ima-adpcm.wav
long -f wav - | sox -V1 -t wav - -e ms-adpcm ms-adpcm.wav
tone 8000 0.2 -c:a adpcm_ima_qt ima4.aiff
tone 8000 0.2 -c:a adpcm_ima_qt ima4.caf
tone 8000 0.2 -sample_fmt s16 -frame_size 200 -metadata_header_padding 0 s16.flac
short -frame_size 64 -metadata_header_padding 0 s24.flac
tone 8000 0.2 -c:a flac -sample_fmt s16 -frame_size 200 flac.oga
long -b:a 48k tone.mp3
long -b:a 64k tone.mp2
tone 16000 2 -c:a libvorbis -page_duration 200000 vorbis.ogg
long -c:a libopus -b:a 48k -page_duration 100000 tone.opus
long -c:a libopus -b:a 48k opus.webm
long -c:a aac -b:a 96k -aac_pns 0 -aac_is 0 -aac_tns 0 -movflags +faststart aac.m4a
