// The table and the plots of docs/choosing-a-code.md. The plots are written over those in docs.
import { CODE_NAMES } from '../dist/src/codes/registry.js';
import { WORD_CHIPS } from '../dist/src/codes/word-code.js';
import { toDb } from '../dist/src/dsp/decibels.js';
import { shapeOf } from '../dist/src/modem/body.js';
import { wordsInFrame } from '../dist/src/modem/frame.js';
import { NO_LIQUID, ownFigures, peerFigures } from './liquid.mjs';
import { printTable, writePlot } from './report.mjs';
import { CHANNEL, lossCurve, sensitivityDb } from './sensitivity.mjs';

function measureLink(link, frames) {
  const shape = shapeOf(link.code, undefined, link.frameBytes);
  const bitsPerChip = (8 * link.frameBytes) / (wordsInFrame(shape) * WORD_CHIPS);
  const ebn0Db = sensitivityDb(link, link.code === 'dg-96' ? frames / 2 : frames);
  const figures = [
    ebn0Db.toFixed(2),
    (ebn0Db + toDb(bitsPerChip)).toFixed(1),
    (1000 * bitsPerChip).toFixed(1),
  ];
  return { ...link, ebn0Db, row: [link.code, link.waveform, shape.outer, ...figures] };
}

function measureLinks(frameBytes, frames, links) {
  const results = links.map((link) => measureLink({ frameBytes, waveform: 'gmsk', ...link }, frames));
  printTable(`At 10% loss: ${frames} frames of ${frameBytes} bytes, and half as many in dg-96`, [
    ['code', 'waveform', 'outer', 'Eb/N0, dB', 'chip SNR, dB', 'kbit/s at 1 Mchip/s'],
    ...results.map(({ row }) => row),
  ]);
  return results;
}

function plotTrade(own, peers) {
  const framerOf = ({ name }) => name.split(',')[0];
  const framers = [...new Set(peers.map(framerOf))].map((framer) => ({
    name: `liquid-dsp ${framer}`,
    style: 'marked',
    points: peers
      .filter((peer) => framerOf(peer) === framer)
      .map(({ ebn0Db, bitsPerHz }) => ({ x: ebn0Db, y: bitsPerHz })),
  }));
  // A gap between its points keeps a line from joining them.
  const points = own.flatMap(({ code, ebn0Db }) => [
    { x: ebn0Db, y: ownFigures(code).bitsPerHz },
    { x: ebn0Db, y: Number.NaN },
  ]);
  const panel = {
    title: 'Energy against bandwidth, 64-byte frames',
    xLabel: 'Eb/N0 at 10% frame loss, dB',
    yLabel: 'payload bit/s/Hz',
    logY: true,
    series: [{ name: "Bentwave's codes", style: 'marked', points }, ...framers],
  };
  writePlot(
    'energy-and-bandwidth.svg',
    [panel],
    'Simulated. The bandwidth holds 99% of the power. Left and up is better.',
  );
}

export async function measureCodes() {
  const codes = CODE_NAMES.map((code) => ({ code }));
  const waveforms = ['rrc', 'rect'].map((waveform) => ({ code: 'bent-128', waveform }));
  const short = measureLinks(64, 4000, [...codes, ...waveforms]);
  measureLinks(1024, 400, codes);
  const peers = await peerFigures();
  if (peers.length === 0) return console.log(NO_LIQUID);
  plotTrade(
    short.filter(({ code, waveform }) => code !== 'uncoded' && waveform === 'gmsk'),
    peers,
  );
}

export function measureCurves() {
  const codes = ['bent-128', 'kerdock-120', 'bent-64', 'dg-112'];
  const panels = [
    [64, 0.5, 0.5, 3000],
    [1024, 0.6, 0.2, 300],
  ].map(([frameBytes, ...steps]) => ({
    title: `Frames of ${frameBytes} bytes`,
    xLabel: 'Eb/N0, dB',
    yLabel: 'frames lost',
    logY: true,
    series: codes.map((code) => ({
      name: code,
      style: 'marked',
      points: lossCurve({ code, frameBytes }, ...steps),
    })),
  }));
  for (const { title, series } of panels) {
    const cell = ({ x, y }) => `${x.toFixed(1)} dB: ${(100 * y).toFixed(1)}%`;
    printTable(
      `${title}, lost`,
      series.map(({ name, points }) => [name, points.map(cell).join(', ')]),
    );
  }
  writePlot(
    'frame-loss.svg',
    panels,
    `${CHANNEL} The waveform is gmsk, the parity is the default, and the bars are 95% intervals.`,
  );
}
