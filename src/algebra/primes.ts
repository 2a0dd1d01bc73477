const SMALL_PRIMES = [2n, 3n, 5n, 7n, 11n, 13n, 17n, 19n, 23n, 29n, 31n, 37n, 41n];

function powerModulo(base: bigint, exponent: bigint, modulus: bigint): bigint {
  let power = 1n;
  for (const bit of exponent.toString(2)) power = (power * power * (bit === '1' ? base : 1n)) % modulus;
  return power;
}

/** Miller-Rabin: modulo a prime, the only square roots of 1 are ±1. */
function provesComposite(base: bigint, odd: bigint): boolean {
  let exponent = odd - 1n;
  while (exponent % 2n === 0n) exponent /= 2n;
  let power = powerModulo(base, exponent, odd);
  if (power === 1n) return false;
  for (; exponent < odd - 1n; exponent *= 2n) {
    if (power === odd - 1n) return false;
    power = (power * power) % odd;
  }
  return true;
}

/** Exact below 2^81. Above that, a composite made for the purpose can pass. */
function isPrime(value: bigint): boolean {
  if (value < 2n) return false;
  if (SMALL_PRIMES.some((prime) => value % prime === 0n)) return SMALL_PRIMES.includes(value);
  return !SMALL_PRIMES.some((base) => provesComposite(base, value));
}

export function largestPrimeUpTo(limit: bigint): bigint {
  if (limit < 2n) throw new RangeError(`there is no prime up to ${limit}`);
  let prime = limit;
  while (!isPrime(prime)) prime--;
  return prime;
}

/** Undefined unless the value is p^r with r ≥ 1. By trial division, so for values up to about 2⁴⁰. */
export function primePowerOf(value: number): { prime: number; exponent: number } | undefined {
  if (!Number.isSafeInteger(value) || value < 2) return undefined;
  let prime = 2;
  while (value % prime !== 0) prime = prime * prime > value ? value : prime + 1;
  let [rest, exponent] = [value, 0];
  for (; rest % prime === 0; exponent++) rest /= prime;
  return rest === 1 ? { prime, exponent } : undefined;
}
