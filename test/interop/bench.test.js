// The circuits of hardware/spice in ngspice.
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { frameLevels, receive, sample } from './support/pico-adc.js';
import { curve, hardwarePath, PARTS, passBand, play, simulate, tone } from './support/spice.js';

const TEXT = 'Bentwave';
const PIN_OHMS = 30;
const ADC_OHMS = 100e3;
const WINDING_OHMS = 4;
const AMPLIFIER_SECONDS = 1 / (2 * Math.PI * 10e6);
const LO_HZ = 25e6;
/** A chip at the transmit mixer, and what is left of it after two mixers, the splitter and 20 dB. */
const DRIVE_VOLTS = 0.033;
const MIXERS_GAIN = 10 ** (-24.5 / 20);
const SWEEP = '.ac dec 1000 1 10meg';
const ADCS = 'Xadc0 gp26 adc\nXadc1 gp27 adc';

const parallel = (...ohms) => 1 / ohms.reduce((sum, r) => sum + 1 / r, 0);
const dbm = (peakVolts) => 10 * Math.log10((peakVolts ** 2 / (2 * 50)) * 1000);
const expectWithin = (value, wanted, fraction) =>
  expect(Math.abs(value / wanted - 1), `${value}`).toBeLessThan(fraction);

test.each(['loopback.cir', 'front-end.cir'])('%s runs as it is', (name) => {
  const { run, write } = scratchFolder();
  write('.spiceinit', 'set num_threads=1\n');
  const { status, stdout } = run('ngspice', ['-b', hardwarePath(`spice/${name}`)]);
  expect(status).toBe(0);
  expect(stdout.match(/^\w+_v += +\d/gm)).toHaveLength(4);
});

describe('the wired loopback', () => {
  const { R1, R2, R3, C1 } = PARTS;
  const BOARD = `Xboard gp2 gp26 gp27 v33 loopback\n${ADCS}`;
  const send = (levels, chipSeconds, values, pinOhms = PIN_OHMS) =>
    play(`Xpin chip gp2 v33 pin ohms=${pinOhms}\n${BOARD}`, {
      levels,
      chipSeconds,
      stepSeconds: 2e-7,
      nodes: ['gp26', 'gp27'],
      values,
    });
  const settled = (values, pinOhms) => {
    const run = send([0, 1, -1], 20e-6, values, pinOhms);
    const [silence, high, low] = [19e-6, 39e-6, 59e-6].map(curve(run.time, run['v(gp26)']));
    return { silence, high, low, q: run['v(gp27)'].at(-1) };
  };

  test('its levels are those of its dividers', () => {
    const { silence, high, low, q } = settled();
    const driven = parallel(R1 + PIN_OHMS, R2, R3, ADC_OHMS);
    expectWithin(silence, (3.3 * parallel(R2, R3, ADC_OHMS)) / R2, 1e-3);
    expectWithin(high, 3.3 * driven * (1 / R2 + 1 / (R1 + PIN_OHMS)), 1e-3);
    expectWithin(low, (3.3 * driven) / R2, 1e-3);
    expectWithin(q, silence, 1e-3);
  });

  test('at every corner of 5% resistors and a pin of 10 to 100 Ω, it stays within 0.7 to 2.6 V', () => {
    for (let corner = 0; corner < 16; corner++) {
      const off = (bit) => ((corner >> bit) & 1 ? 1.05 : 0.95);
      const values = { R1: R1 * off(0), R2: R2 * off(1), R3: R3 * off(2) };
      const { silence, high, low } = settled(values, corner & 8 ? 100 : 10);
      expect(low).toBeGreaterThan(0.7);
      expect(high).toBeLessThan(2.6);
      expect(high - low).toBeGreaterThan(1.5);
      expect(Math.abs(silence - 1.65)).toBeLessThan(0.11);
    }
  });

  test('its corner is 1 / 2πRC', () => {
    const run = simulate(`Vac ac 0 AC 1\nRpin ac gp2 ${PIN_OHMS}\n${BOARD}\n${SWEEP}`);
    const { highHz } = passBand(run.frequency, run['v(gp26)']);
    expectWithin(highHz, 1 / (2 * Math.PI * parallel(R1 + PIN_OHMS, R2, R3, ADC_OHMS) * C1), 0.01);
    expectWithin(highHz, 300e3, 0.02);
  });

  test.each([
    ['real', 250e3, 'nominal', {}],
    ['iq', 125e3, 'nominal', {}],
    ['real', 250e3, 'worst', { R1: R1 * 1.05, R2: R2 * 1.05, R3: R3 * 0.95, C1: C1 * 1.1 }],
  ])(
    'a frame comes back with no wrong chip: %s at %d chips a second, %s parts',
    (adc, chipRateHz, _, values) => {
      const run = send(frameLevels(TEXT), 1 / chipRateHz, values);
      for (const delayChips of [0.05, 0.3]) {
        expect(receive(sample(run, adc, delayChips / chipRateHz))).toEqual({ text: TEXT, correctedChips: 0 });
      }
    },
  );
});

describe('the RF front end at its carrier', () => {
  const BOARD = `Xpin chip gp2 v33 pin\nXboard gp2 gp3 out in gp26 gp27 v33 front_end\n${ADCS}`;
  const hold = (level, bench) =>
    play(`${BOARD}\n${bench}`, {
      levels: [0, ...Array(19).fill(level)],
      chipSeconds: 1e-6,
      stepSeconds: 1e-9,
      nodes: ['gp26', 'gp27', 'out', 'xboard.if_i'],
    });
  const cabled = (level, keyVolts) => hold(level, `Vkey gp3 0 ${keyVolts}\nXcable out in attenuator db=20`);
  const swing = (run, node) => tone(run, node, 0, 1e-6) - run[`v(${node})`][0];
  const sentDbm = (run, harmonic) => dbm(tone(run, 'out', harmonic * LO_HZ, 1e-6));

  test.each([1, -1])('a chip of %d leaves at −18 dBm, and through 20 dB moves I by 0.4 V', (level) => {
    const run = cabled(level, 3.3);
    expect(sentDbm(run, 1)).toBeCloseTo(-18, 0);
    expect(sentDbm(run, 3)).toBeCloseTo(-28, 0);
    expect(run['v(gp26)'][0]).toBeCloseTo(1.65, 1);
    expectWithin(swing(run, 'gp26'), 0.4 * level, 0.1);
    expect(Math.abs(swing(run, 'gp27'))).toBeLessThan(0.02);
    expectWithin(Math.abs(swing(run, 'xboard.if_i')), DRIVE_VOLTS * MIXERS_GAIN, 0.1);
  });

  test('nothing is sent while KEY is low', () => {
    expect(sentDbm(cabled(1, 0), 1)).toBeLessThan(-80);
  });

  test('I + jQ turns the same way as the phase at the input, and −28 dBm stays inside the range', () => {
    const sourceVolts = 2 * Math.sqrt(10 ** (-28 / 10) / 10);
    const [early, late] = [0, 60].map((degrees) => {
      const source = `Vrf rf 0 SIN(0 ${sourceVolts} ${LO_HZ} 0 0 ${degrees})\nRrf rf in 50`;
      const run = hold(0, `Vkey gp3 0 0\nRload out 0 50\n${source}`);
      const [i, q] = [swing(run, 'gp26'), swing(run, 'gp27')];
      expectWithin(Math.hypot(i, q), 1.1, 0.1);
      return (Math.atan2(q, i) * 180) / Math.PI;
    });
    expectWithin((late - early + 360) % 360, 60, 0.05);
  });
});

describe('the RF front end at baseband', () => {
  const { R12, R13, C11, L10, R20, R21, C20, R23, R24, R25, R26, R27, C23, C24, R28, C25 } = PARTS;
  const DRIVE = 'Xdrive gp2 if v33 drive\nRmixer if 0 50';
  const response = (bench, node, values) => {
    const run = simulate(`${bench}\n${SWEEP}`, values);
    return passBand(run.frequency, run[`v(${node})`]);
  };
  const driveResponse = (values) =>
    response(`Vac ac 0 1.65 AC 1\nRpin ac gp2 ${PIN_OHMS}\n${DRIVE}`, 'if', values);

  test('the transmit filter is a third-order Butterworth, with its corner at 1 / 2π√(LC / 2)', () => {
    const { gain, highHz, lossDb } = driveResponse();
    const load = parallel(R13, 50 + WINDING_OHMS);
    expectWithin(gain, ((load / (load + R12 + PIN_OHMS)) * 25) / (50 + WINDING_OHMS), 0.03);
    expectWithin(1.65 * gain, DRIVE_VOLTS, 0.02);
    expectWithin(highHz, 1 / (2 * Math.PI * Math.sqrt((L10 * C11) / 2)), 0.03);
    expectWithin(highHz, 154e3, 0.01);
    expect(lossDb(500e3)).toBeCloseTo(31, 0);
    expectWithin(driveResponse({ C11: 1.5e-9, C12: 1.5e-9, L10: 6.8e-6 }).highHz, 2.25e6, 0.01);
  });

  test('the receive filter follows its transfer function', () => {
    const bench = 'Vac ac 0 AC 1\nRmixer ac if 50\nVmid mid 0 1.65\nXi if out mid v33 baseband\nXadc out adc';
    const { gain, lowHz, highHz, lossDb } = response(bench, 'out');
    const idealLossDb = (hz) => {
      const w = 2 * Math.PI * hz;
      const pole = (seconds) => Math.hypot(1, w * seconds);
      // Multiple feedback around an amplifier that is an integrator: 1 + k1 s + k2 s² + k3 s³.
      const siemens = 1 / parallel(R25, R26, R27);
      const [a, b] = [AMPLIFIER_SECONDS + R27 * C24, AMPLIFIER_SECONDS * R27 * C24];
      const [k1, k2, k3] = [a * siemens - AMPLIFIER_SECONDS / R27, b * siemens + a * C23, b * C23].map(
        (k) => k * R26,
      );
      const first = pole((R21 + parallel(R20, 50)) * C20) * pole(AMPLIFIER_SECONDS * (1 + R23 / R24));
      return 20 * Math.log10(first * Math.hypot(1 - k2 * w ** 2, k1 * w - k3 * w ** 3) * pole(R28 * C25));
    };
    expectWithin(gain, (R20 / (R20 + 50)) * (1 + R23 / R24) * (R26 / R25), 0.02);
    for (const hz of [30e3, 62.5e3, 125e3, 250e3]) expect(lossDb(hz)).toBeCloseTo(idealLossDb(hz), 0);
    expectWithin(lowHz, 7, 0.05);
    expectWithin(highHz, 109e3, 0.01);
    expect(lossDb(250e3)).toBeGreaterThan(24);
  });

  // A frame is over a million cycles of the carrier, so the mixers become the gain that was found above.
  test('a frame crosses both filters with no wrong chip, with the LOs 50 ppm apart', () => {
    const receiver = (
      name,
      pin,
      wave,
    ) => `B${name} ${name}_open 0 V = ${2 * MIXERS_GAIN} * V(if) * ${wave}(${2 * Math.PI * 50e-6 * LO_HZ} * time)
R${name} ${name}_open ${name} 50\nX${name} ${name} ${pin} mid v33 baseband`;
    const bench = [
      'Xpin chip gp2 v33 pin',
      DRIVE,
      'Vmid mid 0 1.65',
      receiver('i', 'gp26', 'cos'),
      receiver('q', 'gp27', 'sin'),
      ADCS,
    ].join('\n');
    const levels = frameLevels(TEXT);
    const run = play(bench, { levels, chipSeconds: 8e-6, stepSeconds: 5e-7, nodes: ['gp26', 'gp27', 'if'] });
    expect(receive(sample(run, 'iq', 1e-6))).toEqual({ text: TEXT, correctedChips: 0 });

    const volts = curve(run.time, run['v(if)']);
    const powers = Array.from({ length: 40_000 }, (_, k) => volts(1e-3 + k * 1.1e-6) ** 2);
    const paprDb = 10 * Math.log10((Math.max(...powers) * powers.length) / powers.reduce((a, b) => a + b));
    expect(paprDb).toBeCloseTo(1.9, 1);
  });
});
