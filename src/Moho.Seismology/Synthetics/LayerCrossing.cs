using System.Numerics;

namespace Moho.Seismology.Synthetics;

/// <summary>
/// One step of the <see cref="Propagator"/>: it carries the amplitudes of a layer's waves from the layer's top to the
/// top of the next, for a vector of frequencies. There are six waves, or four where SH is left out.
/// </summary>
internal sealed class LayerCrossing
{
    private const int None = -1;

    /// <summary>How much earlier each wave is at the layer's base than at its top: negative if it goes down.</summary>
    private readonly double[] _leadS;
    private readonly double[] _tStarS;

    /// <summary>A row for each wave below the interface, which gives it as a mix of those above.</summary>
    private readonly double[] _interface;

    // Exponentials are the main cost. So each wave names an earlier one, if there is any, whose phase and loss
    // it repeats (SH after SV) or undoes (going down after going up).
    private readonly int[] _repeats;
    private readonly int[] _undoes;

    public LayerCrossing(Layer layer, PlaneWave[] waves, PlaneWave[] below)
    {
        int count = waves.Length;
        _leadS = new double[count];
        _tStarS = new double[count];
        _interface = new double[count * count];
        _repeats = new int[count];
        _undoes = new int[count];
        for (int i = 0; i < count; i++)
        {
            PlaneWave wave = waves[i];
            var mode = (WaveMode)(i % (count / 2));
            _leadS[i] = wave.Slowness.Up.Real * layer.ThicknessKm;
            _tStarS[i] = Attenuation.TStarS(layer, mode, wave, layer.ThicknessKm);
            _repeats[i] = EarlierMatch(i, sign: 1);
            _undoes[i] = EarlierMatch(i, sign: -1);
            for (int next = 0; next < count; next++)
                _interface[next * count + i] = below[next].AmplitudeIn(wave.Polarisation, wave.Traction).Real;
        }
    }

    /// <param name="amplitudes">For each motion of the surface, the amplitude of each wave. Changed in place.</param>
    /// <param name="scratch">Room for two numbers a wave.</param>
    public void Descend(
        Vector<double> omega,
        Vector<double> dispersion,
        Span<ComplexLanes> amplitudes,
        Span<ComplexLanes> scratch
    )
    {
        int count = _leadS.Length;
        Span<ComplexLanes> factors = scratch[..count];
        Span<ComplexLanes> atBase = scratch[count..];
        for (int wave = 0; wave < factors.Length; wave++)
        {
            if (_repeats[wave] != None)
            {
                factors[wave] = factors[_repeats[wave]];
            }
            else if (_undoes[wave] != None)
            {
                factors[wave] = factors[_undoes[wave]].Reciprocal();
            }
            else
            {
                Vector<double> growth = omega * (_tStarS[wave] / 2);
                Vector<double> phase = omega * _leadS[wave] - dispersion * _tStarS[wave];
                factors[wave] = ComplexLanes.Exp(growth, phase);
            }
        }

        for (int first = 0; first < amplitudes.Length; first += count)
        {
            Span<ComplexLanes> motion = amplitudes.Slice(first, count);
            for (int wave = 0; wave < motion.Length; wave++)
                atBase[wave] = motion[wave] * factors[wave];
            for (int next = 0; next < motion.Length; next++)
            {
                ReadOnlySpan<double> shares = _interface.AsSpan(next * count, count);
                ComplexLanes sum = default(ComplexLanes)
                    .Plus(shares[0], atBase[0])
                    .Plus(shares[1], atBase[1])
                    .Plus(shares[2], atBase[2])
                    .Plus(shares[3], atBase[3]);
                motion[next] = count == 4 ? sum : sum.Plus(shares[4], atBase[4]).Plus(shares[5], atBase[5]);
            }
        }
    }

    /// <summary>The first wave before this one whose lead and t*, times the sign, are this one's.</summary>
    private int EarlierMatch(int wave, int sign)
    {
        for (int other = 0; other < wave; other++)
        {
            double leadGapS = Math.Abs(_leadS[wave] - sign * _leadS[other]);
            double tStarGapS = Math.Abs(_tStarS[wave] - sign * _tStarS[other]);
            if (leadGapS + tStarGapS < 1e-12)
                return other;
        }

        return None;
    }
}
