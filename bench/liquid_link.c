// Finds the Eb/N0 at which liquid-dsp's framers lose 10% of 64-byte frames, all of a frame's energy counted.
// Usage: liquid_link FOLDER. Prints one JSON line a setting, and leaves some of its frames in FOLDER/N.cf32.
#include "liquid_framers.h"

enum { TAPS = 32, LEAD_SAMPLES = 300, TAIL_SAMPLES = 700, SAVED_SAMPLES = 300000 };
// In cycles a sample. Far less than Bentwave is tested with, so that the offset costs liquid-dsp nothing.
static const double LARGEST_OFFSET = 5e-4;

static const Setting SETTINGS[] = {
    {"flexframe, BPSK, Golay", FLEX, LIQUID_MODEM_BPSK, LIQUID_FEC_GOLAY2412, true},
    {"flexframe, QPSK, Golay", FLEX, LIQUID_MODEM_QPSK, LIQUID_FEC_GOLAY2412, true},
    {"flexframe, QPSK", FLEX, LIQUID_MODEM_QPSK, LIQUID_FEC_NONE, true},
    {"flexframe, 16-QAM", FLEX, LIQUID_MODEM_QAM16, LIQUID_FEC_NONE, true},
    {"frame64", FRAME64, LIQUID_MODEM_QPSK, LIQUID_FEC_NONE, false},
    {"GMSK, SEC-DED", GMSK, LIQUID_MODEM_BPSK, LIQUID_FEC_SECDED7264, true},
    {"OFDM, BPSK, Golay", OFDM, LIQUID_MODEM_BPSK, LIQUID_FEC_GOLAY2412, true},
    {"DSSS", DSSS, LIQUID_MODEM_BPSK, LIQUID_FEC_NONE, true},
};

static Sample frame[CAPACITY], air[CAPACITY];

// The frame, `fraction` of a sample late, by a sinc in a Blackman window.
static void delayFrame(Sample *out, int count, double fraction) {
  for (int tap = 0; tap < TAPS; tap++) {
    double x = M_PI * (tap - TAPS / 2 + 1 - fraction);
    float weight = (0.42 + 0.5 * cos(2 * x / TAPS) + 0.08 * cos(4 * x / TAPS)) * (x == 0 ? 1 : sin(x) / x);
    for (int i = 0; i < count; i++) out[i + tap] += weight * frame[i];
  }
}

static void resetSynchroniser(Framer *f) {
  switch (f->setting.kind) {
  case OFDM: ofdmflexframesync_reset(f->synchroniser); break;
  case GMSK: gmskframesync_reset(f->synchroniser); break;
  case FLEX: flexframesync_reset(f->synchroniser); break;
  case FRAME64: framesync64_reset(f->synchroniser); break;
  default: break;
  }
}

// Each frame has its own payload, delay, phase and offset.
static bool isLost(Framer *f, double ebn0Db) {
  choosePayload(f);
  int count = sendFrame(f, frame), lead = LEAD_SAMPLES + rand() % 512, length = lead + count + TAIL_SAMPLES;
  float deviation = sqrt(energyOf(frame, count) / (8 * PAYLOAD_BYTES) / pow(10, ebn0Db / 10));
  memset(air, 0, length * sizeof *air);
  delayFrame(air + lead, count, randf());
  double complex carrier = cexp(2 * M_PI * I * randf());
  double complex turn = cexp(2 * M_PI * I * LARGEST_OFFSET * (2 * randf() - 1));
  for (int i = 0; i < length; i++, carrier *= turn) air[i] = air[i] * carrier + deviation * unitNoise();
  long before = f->framesGood;
  resetSynchroniser(f);
  receiveSamples(f, air, length);
  return f->framesGood == before;
}

// The walk of crossing.mjs: a lost frame raises Eb/N0 nine times as far as a good one lowers it.
static double crossingDb(Framer *f, int frames) {
  double ebn0Db = 4, sum = 0;
  for (int good = 0; good < 4 && ebn0Db < 50; ebn0Db += good ? 0 : 0.5) good = isLost(f, ebn0Db) ? 0 : good + 1;
  int settling = frames / 5;
  for (int done = 0; done < frames; done++) {
    ebn0Db += fmax(0.05, 10.0 / (done + 20)) * (isLost(f, ebn0Db) - 0.1);
    if (done >= settling) sum += ebn0Db;
  }
  return sum / (frames - settling);
}

static int saveFrames(Framer *f, const char *path) {
  FILE *file = fopen(path, "wb");
  if (!file) exit(1);
  int count = 0;
  for (int saved = 0; saved < SAVED_SAMPLES; saved += count) {
    choosePayload(f);
    count = sendFrame(f, frame);
    fwrite(frame, sizeof *frame, count, file);
  }
  fclose(file);
  return count;
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  for (size_t i = 0; i < sizeof SETTINGS / sizeof *SETTINGS; i++) {
    Framer f;
    char path[4096];
    srand(1);
    openFramer(&f, SETTINGS[i]);
    int frames = SETTINGS[i].kind == DSSS ? 200 : 1000;
    double ebn0Db = crossingDb(&f, frames);
    snprintf(path, sizeof path, "%s/%zu.cf32", argv[1], i);
    printf("{\"name\":\"%s\",\"version\":\"%s\",\"frames\":%d,\"ebn0Db\":%g,\"frameSamples\":%d}\n", SETTINGS[i].name,
           liquid_libversion(), frames, ebn0Db, saveFrames(&f, path));
  }
  return 0;
}
