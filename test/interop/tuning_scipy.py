"""Moves a signal between 2 samples a chip at 4,000 chips a second, and a sound card's carrier."""
import sys

import numpy as np
from scipy.io import wavfile
from scipy.signal import resample_poly

BASEBAND_HZ = 8000
CARD_HZ = 44100

direction, source, target, carrier_hz = sys.argv[1:]


def carrier(count):
    return np.exp(2j * np.pi * float(carrier_hz) / CARD_HZ * np.arange(count))


if direction == "up":
    centred = resample_poly(np.fromfile(source, np.complex64).astype(complex), CARD_HZ, BASEBAND_HZ)
    wavfile.write(target, CARD_HZ, np.round(30000 * (centred * carrier(len(centred))).real).astype(np.int16))
else:
    rate_hz, values = wavfile.read(source)
    assert (rate_hz, values.ndim) == (CARD_HZ, 1)
    centred = values / 32768 * carrier(len(values)).conj()
    resample_poly(centred, BASEBAND_HZ, CARD_HZ).astype(np.complex64).tofile(target)
