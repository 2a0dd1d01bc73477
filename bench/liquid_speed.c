// Times liquid-dsp's framers on 64-byte payloads, in memory, in process CPU time. Prints one JSON line a framer.
#include <time.h>

#include "liquid_framers.h"

enum { STREAM_SAMPLES = 1 << 15 };
static const double WINDOW_SECONDS = 0.25;

static Sample frame[CAPACITY], stream[CAPACITY];

static double cpuSeconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

// In MS/s. With `streamSamples` 0 it times the transmitter.
static double rateOf(Framer *f, int streamSamples, long *passes) {
  double start = cpuSeconds(), samples = 0, elapsed;
  *passes = 0;
  do {
    if (streamSamples > 0) receiveSamples(f, stream, streamSamples);
    samples += streamSamples > 0 ? streamSamples : sendFrame(f, frame);
    ++*passes;
  } while ((elapsed = cpuSeconds() - start) < WINDOW_SECONDS);
  return samples / elapsed / 1e6;
}

static void measure(Setting setting) {
  Framer f;
  long passes;
  openFramer(&f, setting);
  choosePayload(&f);
  double tx = rateOf(&f, 0, &passes);
  for (int i = 0; i < STREAM_SAMPLES; i++) stream[i] = unitNoise();
  double noise = rateOf(&f, STREAM_SAMPLES, &passes);

  openFramer(&f, setting);
  choosePayload(&f);
  int frameSamples = sendFrame(&f, frame), copies = 2 + STREAM_SAMPLES / frameSamples;
  double deviation = sqrt(energyOf(frame, frameSamples) / frameSamples / 1000);
  for (int i = 0; i < copies * frameSamples; i++) stream[i] = frame[i % frameSamples] + deviation * unitNoise();
  double frames = rateOf(&f, copies * frameSamples, &passes);

  printf("{\"name\":\"%s\",\"version\":\"%s\",\"frameSamples\":%d,\"tx\":%g,\"noise\":%g,\"frames\":%g,\"goodShare\":%g}\n",
         setting.name, liquid_libversion(), frameSamples, tx, noise, frames, (double)f.framesGood / (passes * copies));
}

int main(void) {
  // No framer gets an error-correcting code that it can do without: this is liquid-dsp at its fastest.
  const char *names[] = {"OFDM", "GMSK", "flexframe", "frame64", "DSSS"};
  srand(1);
  for (Kind kind = OFDM; kind <= DSSS; kind++) measure((Setting){names[kind], kind, LIQUID_MODEM_BPSK, LIQUID_FEC_NONE});
  return 0;
}
