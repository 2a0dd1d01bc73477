// Times liquid-dsp's framers on 64-byte payloads, in memory, in process CPU time. Prints one JSON line a framer.
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <liquid/liquid.h>

enum { PAYLOAD_BYTES = 64, STREAM_SAMPLES = 1 << 15, CAPACITY = 1 << 19, OFDM_SYMBOL = 80, WINDOWS = 3 };
static const double WINDOW_SECONDS = 0.25;

typedef float complex Sample;

typedef struct {
  const char *name;
  void (*create)(void);
  int (*send)(Sample *frame); // Returns the frame's length.
  void (*receive)(Sample *samples, int count);
} Framer;

static unsigned char header[16], payload[PAYLOAD_BYTES];
static Sample frame[CAPACITY], stream[CAPACITY];
static void *generator, *synchroniser;
static long framesGood;

static int countFrame(unsigned char *head, int headOk, unsigned char *data, unsigned length, int dataOk,
                      framesyncstats_s stats, void *user) {
  framesGood += headOk && dataOk && length == PAYLOAD_BYTES && memcmp(data, payload, length) == 0;
  return 0;
}

// No framer gets an error-correcting code that it can do without: this is liquid-dsp at its fastest.
static void createFlex(void) {
  flexframegenprops_s properties = {LIQUID_CRC_32, LIQUID_FEC_NONE, LIQUID_FEC_NONE, LIQUID_MODEM_BPSK};
  generator = flexframegen_create(&properties);
  synchroniser = flexframesync_create(countFrame, NULL);
}
static int sendFlex(Sample *out) {
  flexframegen_assemble(generator, header, payload, PAYLOAD_BYTES);
  int count = flexframegen_getframelen(generator);
  flexframegen_write_samples(generator, out, count);
  return count;
}
static void receiveFlex(Sample *in, int count) { flexframesync_execute(synchroniser, in, count); }

static void createGmsk(void) {
  generator = gmskframegen_create();
  synchroniser = gmskframesync_create(countFrame, NULL);
}
static int sendGmsk(Sample *out) {
  int count = 0;
  gmskframegen_reset(generator);
  gmskframegen_assemble(generator, header, payload, PAYLOAD_BYTES, LIQUID_CRC_32, LIQUID_FEC_NONE, LIQUID_FEC_NONE);
  for (int done = 0; !done; count += 2) done = gmskframegen_write(generator, out + count, 2);
  return count;
}
static void receiveGmsk(Sample *in, int count) { gmskframesync_execute(synchroniser, in, count); }

static void createOfdm(void) {
  ofdmflexframegenprops_s properties = {LIQUID_CRC_32, LIQUID_FEC_NONE, LIQUID_FEC_NONE, LIQUID_MODEM_BPSK};
  generator = ofdmflexframegen_create(64, 16, 4, NULL, &properties);
  synchroniser = ofdmflexframesync_create(64, 16, 4, NULL, countFrame, NULL);
}
static int sendOfdm(Sample *out) {
  int count = 0;
  ofdmflexframegen_assemble(generator, header, payload, PAYLOAD_BYTES);
  for (int done = 0; !done; count += OFDM_SYMBOL) done = ofdmflexframegen_write(generator, out + count, OFDM_SYMBOL);
  return count;
}
static void receiveOfdm(Sample *in, int count) { ofdmflexframesync_execute(synchroniser, in, count); }

static void createFrame64(void) {
  generator = framegen64_create();
  synchroniser = framesync64_create(countFrame, NULL);
}
static int sendFrame64(Sample *out) {
  framegen64_execute(generator, header, payload, out);
  return LIQUID_FRAME64_LEN;
}
static void receiveFrame64(Sample *in, int count) { framesync64_execute(synchroniser, in, count); }

static void createDsss(void) {
  dsssframegenprops_s properties = {LIQUID_CRC_32, LIQUID_FEC_NONE, LIQUID_FEC_NONE};
  generator = dsssframegen_create(&properties);
  dsssframegen_set_header_len(generator, 0);
  synchroniser = NULL;
}
static int sendDsss(Sample *out) {
  int count = 0;
  dsssframegen_assemble(generator, header, payload, PAYLOAD_BYTES);
  for (int done = 0; !done; count += 16) done = dsssframegen_write_samples(generator, out + count, 16);
  return count;
}
// A DSSS synchroniser that has missed one frame can stay deaf, so each pass gets a new one.
static void receiveDsss(Sample *in, int count) {
  if (synchroniser) dsssframesync_destroy(synchroniser);
  synchroniser = dsssframesync_create(countFrame, NULL);
  dsssframesync_set_header_len(synchroniser, 0);
  dsssframesync_execute(synchroniser, in, count);
}

static double cpuSeconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

static Sample unitNoise(void) { return CMPLXF(randnf(), randnf()) * M_SQRT1_2; }

// The best of a few windows, in MS/s. With `streamSamples` 0 it times the transmitter.
static double bestRate(const Framer *framer, int streamSamples, long *passes) {
  double best = 0;
  framer->create();
  *passes = framesGood = 0;
  for (int window = 0; window < WINDOWS; window++) {
    double start = cpuSeconds(), samples = 0, elapsed;
    do {
      if (streamSamples > 0) framer->receive(stream, streamSamples);
      samples += streamSamples > 0 ? streamSamples : framer->send(frame);
      ++*passes;
    } while ((elapsed = cpuSeconds() - start) < WINDOW_SECONDS);
    best = fmax(best, samples / elapsed / 1e6);
  }
  return best;
}

static void measure(const Framer *framer) {
  long passes;
  double tx = bestRate(framer, 0, &passes);
  framer->create(); // The DSSS generator's frames did not decode after it had been timed.
  int frameSamples = framer->send(frame);

  for (int i = 0; i < STREAM_SAMPLES; i++) stream[i] = unitNoise();
  double noise = bestRate(framer, STREAM_SAMPLES, &passes);

  double power = 0;
  for (int i = 0; i < frameSamples; i++) power += pow(cabsf(frame[i]), 2) / frameSamples;
  int copies = 2 + STREAM_SAMPLES / frameSamples;
  for (int i = 0; i < copies * frameSamples; i++) stream[i] = frame[i % frameSamples] + sqrt(power / 1000) * unitNoise();
  double frames = bestRate(framer, copies * frameSamples, &passes);

  printf("{\"name\":\"%s\",\"version\":\"%s\",\"frameSamples\":%d,\"tx\":%g,\"noise\":%g,\"frames\":%g,\"goodShare\":%g}\n",
         framer->name, liquid_libversion(), frameSamples, tx, noise, frames, (double)framesGood / (passes * copies));
}

int main(void) {
  const Framer framers[] = {
      {"OFDM", createOfdm, sendOfdm, receiveOfdm},
      {"GMSK", createGmsk, sendGmsk, receiveGmsk},
      {"flexframe", createFlex, sendFlex, receiveFlex},
      {"frame64", createFrame64, sendFrame64, receiveFrame64},
      {"DSSS", createDsss, sendDsss, receiveDsss},
  };
  srand(1);
  for (int i = 0; i < PAYLOAD_BYTES; i++) payload[i] = rand();
  for (size_t i = 0; i < sizeof framers / sizeof *framers; i++) measure(&framers[i]);
  return 0;
}
