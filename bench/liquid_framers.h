// liquid-dsp's five framers behind one interface, with 64-byte payloads and a CRC-32.
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <liquid/liquid.h>

enum { PAYLOAD_BYTES = 64, CAPACITY = 1 << 19, CARRIERS = 64, PREFIX = 16, TAPER = 4, DSSS_STEP = 16 };

typedef float complex Sample;
typedef enum { OFDM, GMSK, FLEX, FRAME64, DSSS } Kind;

typedef struct {
  const char *name;
  Kind kind;
  modulation_scheme modulation; // Only OFDM and FLEX have a choice.
  fec_scheme code;              // FRAME64 has no choice.
  bool isTuned;                 // For sensitivity: no user header, and soft decisions where there are any.
} Setting;

typedef struct {
  Setting setting;
  void *generator, *synchroniser;
  unsigned char payload[PAYLOAD_BYTES];
  long framesGood;
} Framer;

static int countFrame(unsigned char *header, int headerOk, unsigned char *data, unsigned length, int dataOk,
                      framesyncstats_s stats, void *user) {
  Framer *f = user;
  f->framesGood += headerOk && dataOk && length == PAYLOAD_BYTES && memcmp(data, f->payload, length) == 0;
  return 0;
}

static void openFlex(Framer *f) {
  flexframegenprops_s properties = {LIQUID_CRC_32, f->setting.code, LIQUID_FEC_NONE, f->setting.modulation};
  f->generator = flexframegen_create(&properties);
  f->synchroniser = flexframesync_create(countFrame, f);
  if (!f->setting.isTuned) return;
  flexframegen_set_header_len(f->generator, 0);
  flexframesync_set_header_len(f->synchroniser, 0);
  // In 16-QAM the header would be too short for liquid-dsp's pilots.
  if (properties.mod_scheme == LIQUID_MODEM_QAM16) properties.mod_scheme = LIQUID_MODEM_QPSK;
  flexframegen_set_header_props(f->generator, &properties);
  flexframesync_set_header_props(f->synchroniser, &properties);
  flexframesync_decode_header_soft(f->synchroniser, 1);
  flexframesync_decode_payload_soft(f->synchroniser, 1);
}

static void openOfdm(Framer *f) {
  ofdmflexframegenprops_s properties = {LIQUID_CRC_32, f->setting.code, LIQUID_FEC_NONE, f->setting.modulation};
  f->generator = ofdmflexframegen_create(CARRIERS, PREFIX, TAPER, NULL, &properties);
  f->synchroniser = ofdmflexframesync_create(CARRIERS, PREFIX, TAPER, NULL, countFrame, f);
  if (!f->setting.isTuned) return;
  ofdmflexframegen_set_header_len(f->generator, 0);
  ofdmflexframesync_set_header_len(f->synchroniser, 0);
  ofdmflexframesync_decode_payload_soft(f->synchroniser, 1);
}

static void openGmsk(Framer *f) {
  f->generator = gmskframegen_create();
  f->synchroniser = gmskframesync_create(countFrame, f);
  if (!f->setting.isTuned) return;
  gmskframegen_set_header_len(f->generator, 0);
  gmskframesync_set_header_len(f->synchroniser, 0);
}

// A DSSS framer that has missed one frame can stay deaf, so it is made anew before each use.
static void openDsss(Framer *f) {
  dsssframegenprops_s properties = {LIQUID_CRC_32, f->setting.code, LIQUID_FEC_NONE};
  if (f->generator) dsssframegen_destroy(f->generator);
  if (f->synchroniser) dsssframesync_destroy(f->synchroniser);
  f->generator = dsssframegen_create(&properties);
  f->synchroniser = dsssframesync_create(countFrame, f);
  dsssframegen_set_header_len(f->generator, 0);
  dsssframesync_set_header_len(f->synchroniser, 0);
}

static void openFrame64(Framer *f) {
  f->generator = framegen64_create();
  f->synchroniser = framesync64_create(countFrame, f);
}

static void openFramer(Framer *f, Setting setting) {
  void (*const open[])(Framer *) = {openOfdm, openGmsk, openFlex, openFrame64, openDsss};
  *f = (Framer){.setting = setting};
  open[setting.kind](f);
}

static void choosePayload(Framer *f) {
  for (int i = 0; i < PAYLOAD_BYTES; i++) f->payload[i] = rand();
}

// Returns the frame's length.
static int sendFrame(Framer *f, Sample *out) {
  unsigned char header[16] = {0};
  int count = 0;
  switch (f->setting.kind) {
  case OFDM:
    ofdmflexframegen_assemble(f->generator, header, f->payload, PAYLOAD_BYTES);
    for (int done = 0; !done; count += CARRIERS + PREFIX)
      done = ofdmflexframegen_write(f->generator, out + count, CARRIERS + PREFIX);
    return count;
  case GMSK:
    gmskframegen_reset(f->generator);
    gmskframegen_assemble(f->generator, header, f->payload, PAYLOAD_BYTES, LIQUID_CRC_32, f->setting.code,
                          LIQUID_FEC_NONE);
    for (int done = 0; !done; count += 2) done = gmskframegen_write(f->generator, out + count, 2);
    return count;
  case FLEX:
    flexframegen_assemble(f->generator, header, f->payload, PAYLOAD_BYTES);
    count = flexframegen_getframelen(f->generator);
    flexframegen_write_samples(f->generator, out, count);
    return count;
  case FRAME64:
    framegen64_execute(f->generator, header, f->payload, out);
    return LIQUID_FRAME64_LEN;
  default:
    dsssframegen_assemble(f->generator, header, f->payload, PAYLOAD_BYTES);
    for (int done = 0; !done; count += DSSS_STEP)
      done = dsssframegen_write_samples(f->generator, out + count, DSSS_STEP);
    return count;
  }
}

static void receiveSamples(Framer *f, Sample *in, int count) {
  switch (f->setting.kind) {
  case OFDM: ofdmflexframesync_execute(f->synchroniser, in, count); break;
  case GMSK: gmskframesync_execute(f->synchroniser, in, count); break;
  case FLEX: flexframesync_execute(f->synchroniser, in, count); break;
  case FRAME64: framesync64_execute(f->synchroniser, in, count); break;
  default: openDsss(f); dsssframesync_execute(f->synchroniser, in, count);
  }
}

static Sample unitNoise(void) { return CMPLXF(randnf(), randnf()) * M_SQRT1_2; }

static double energyOf(const Sample *samples, int count) {
  double energy = 0;
  for (int i = 0; i < count; i++) energy += crealf(samples[i] * conjf(samples[i]));
  return energy;
}
