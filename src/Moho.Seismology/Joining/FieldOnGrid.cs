using System.Numerics.Tensors;
using Moho.Seismology.Stacking;

namespace Moho.Seismology.Joining;

/// <summary>A <see cref="CrustField"/> on a grid of H and κ. It carries likelihoods from station to station.</summary>
/// <param name="grid">Only its axes are used.</param>
internal sealed class FieldOnGrid(CrustField field, HkSurface grid)
{
    /// <summary>Links whose lengths differ by less than this factor share their tables.</summary>
    private const double SameLength = 1.15;

    /// <summary>Nearer stations still differ in what lies under their sensors.</summary>
    private const double ShortestKm = 0.2;

    private const double ReachSigmas = 5;

    private readonly Dictionary<int, (Band[] Thickness, Band[] Kappa)> _steps = [];
    private readonly float[] _scratch = new float[grid.Values.Length];

    /// <summary>The probability of each cell at a station of which nothing is known.</summary>
    public float[] Prior { get; } = GridPrior.Of(grid, field.Thickness.Density, field.Kappa.Density).Cells();

    /// <summary>
    /// Turns the likelihood of each crust at one station into that of each crust at another, so far away.
    /// </summary>
    /// <param name="likelihood">Its mean under <see cref="Prior"/> is one, and so is that of the result.</param>
    public float[] Carry(ReadOnlySpan<float> likelihood, double km)
    {
        var (alongH, alongKappa) = Steps(km);
        int width = grid.Thickness.Count;
        for (int row = 0; row < alongKappa.Length; row++)
        {
            for (int column = 0; column < width; column++)
            {
                Band band = alongH[column];
                ReadOnlySpan<float> reached = likelihood.Slice(row * width + band.First, band.Shares.Length);
                _scratch[row * width + column] = TensorPrimitives.Dot(reached, band.Shares);
            }
        }

        // After a jump the two stations have nothing to do with each other.
        float jump = (float)CrustField.JumpChance(Math.Max(km, ShortestKm));
        float[] carried = new float[likelihood.Length];
        Array.Fill(carried, jump);
        for (int row = 0; row < alongKappa.Length; row++)
        {
            Span<float> cells = carried.AsSpan(row * width, width);
            Band band = alongKappa[row];
            for (int i = 0; i < band.Shares.Length; i++)
            {
                ReadOnlySpan<float> source = _scratch.AsSpan((band.First + i) * width, width);
                TensorPrimitives.MultiplyAdd(source, (1 - jump) * band.Shares[i], cells, cells);
            }
        }

        return carried;
    }

    private (Band[] Thickness, Band[] Kappa) Steps(double km)
    {
        int lengthClass = (int)Math.Round(Math.Log(Math.Max(km, ShortestKm), SameLength));
        if (!_steps.TryGetValue(lengthClass, out var steps))
        {
            double correlation = field.Correlation(Math.Pow(SameLength, lengthClass));
            steps = (Bands(field.Thickness, grid.Thickness, correlation), Bands(field.Kappa, grid.Kappa, correlation));
            _steps[lengthClass] = steps;
        }

        return steps;
    }

    /// <summary>For each value of an axis at one station, the probability of each at the next.</summary>
    private static Band[] Bands(Wander wander, GridAxis axis, double correlation)
    {
        var bands = new Band[axis.Count];
        for (int i = 0; i < bands.Length; i++)
            bands[i] = Band.Of(wander.Given(axis[i], correlation), axis);
        return bands;
    }

    /// <summary>The probabilities of the values of an axis from one index on. The others have none.</summary>
    private sealed record Band(int First, float[] Shares)
    {
        /// <summary>
        /// A bell that is narrower than a cell would never leave it. Three shares with its mean and variance do.
        /// </summary>
        public static Band Of(Wander next, GridAxis axis)
        {
            double centre = Math.Clamp((next.Mean - axis.First) / axis.Step, 0, axis.Count - 1);
            double cells = next.Spread / axis.Step;
            bool isNarrow = cells < 0.6;
            int middle = (int)Math.Round(centre);
            int reach = isNarrow ? 1 : (int)Math.Ceiling(ReachSigmas * cells);

            double Share(int index)
            {
                if (!isNarrow)
                    return Math.Exp(-Math.Pow((index - centre) / cells, 2) / 2);
                double offset = centre - middle;
                double moved = Math.Max(cells * cells + offset * offset, Math.Abs(offset));
                return index == middle ? 1 - moved : (moved + (index - middle) * offset) / 2;
            }

            int first = Math.Max(0, middle - reach);
            float[] shares = new float[Math.Min(axis.Count - 1, middle + reach) - first + 1];
            for (int i = 0; i < shares.Length; i++)
                shares[i] = (float)Share(first + i);
            TensorPrimitives.Divide(shares, TensorPrimitives.Sum<float>(shares), shares);
            return new(first, shares);
        }
    }
}
