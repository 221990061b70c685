using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Moho.Seismology.Dispersion;

/// <summary>
/// Finds the slowest mode at several frequencies at once, by secant steps within a bracket. The bracket is kept by the
/// count of slower modes and not by the function's sign, so no guess, however bad, leads to an overtone.
/// </summary>
internal static class FundamentalMode
{
    /// <summary>The second trial differs from the guess by this share.</summary>
    private const double FirstStep = 0.002;

    /// <summary>A secant through points further apart than this share says too little about the root.</summary>
    private const double MaxFinalSpan = 0.01;

    /// <summary>After so many trials every other one halves the bracket, which bounds their number.</summary>
    private const int FreeTrials = 10;

    /// <summary>NaN where no mode is slower than the half-space's S, so that the wave leaks into it.</summary>
    /// <param name="guess">NaN where there is none.</param>
    /// <param name="tolerance">About the relative error that is left.</param>
    public static Lanes PhaseVelocity(
        ReadOnlySpan<ElasticLayer> layers,
        SurfaceWave wave,
        Lanes omega,
        Lanes guess,
        double tolerance
    )
    {
        var (slowest, fastest) = Bounds(layers, wave);
        Lanes low = Vector512.Create(slowest);
        Lanes high = Vector512.Create(fastest);
        Lanes isGuessed = Vector512.GreaterThan(guess, low) & Vector512.LessThan(guess, high);
        Lanes trial = Vector512.ConditionalSelect(isGuessed, guess, 0.5 * (low + high));

        Lanes root = Vector512.Create(double.NaN);
        Lanes isDone = Lanes.Zero;
        Lanes lastTrial = trial;
        SecularValue last = default;
        for (int count = 0; !Vector512.AllWhereAllBitsSet(isDone); count++)
        {
            SecularValue now =
                wave == SurfaceWave.Love
                    ? LoveEquation.At(layers, omega, trial)
                    : RayleighEquation.At(layers, omega, trial);
            Lanes isTooSlow = Vector512.Equals(now.SlowerModes, Lanes.Zero);
            low = Vector512.ConditionalSelect(isTooSlow, trial, low);
            high = Vector512.ConditionalSelect(isTooSlow, high, trial);
            Lanes middle = 0.5 * (low + high);

            Lanes span = trial - lastTrial;
            Lanes next =
                count == 0
                    ? trial + FirstStep * Vector512.ConditionalSelect(isTooSlow, trial, -trial)
                    : trial - now.Value * span / (now.Value - last.Value);
            Lanes isUnderOvertones = Vector512.LessThanOrEqual(
                Vector512.Max(now.SlowerModes, last.SlowerModes),
                Lanes.One
            );
            Lanes isUsable =
                isUnderOvertones & Vector512.GreaterThanOrEqual(next, low) & Vector512.LessThanOrEqual(next, high);

            if (count > 0)
            {
                // A secant's error goes as the product of its last two steps.
                Lanes isSettled =
                    isUsable
                    & Vector512.LessThan(Vector512.Abs(span), MaxFinalSpan * trial)
                    & Vector512.LessThan(Vector512.Abs(span * (next - trial)), tolerance * trial * trial);
                Lanes isClosed = ~Vector512.GreaterThan(high - low, tolerance * trial);
                Lanes isTrapped = Vector512.LessThan(high, Vector512.Create(fastest));
                root = Vector512.ConditionalSelect(~isDone & isClosed & isTrapped, middle, root);
                root = Vector512.ConditionalSelect(~isDone & isSettled, next, root);
                isDone |= isSettled | isClosed;
            }

            bool mustHalve = count >= FreeTrials && count % 2 == 0;
            (lastTrial, last) = (trial, now);
            trial = mustHalve ? middle : Vector512.ConditionalSelect(isUsable, next, middle);
            trial = Vector512.ConditionalSelect(isDone, lastTrial, trial);
        }

        return root;
    }

    /// <summary>A Rayleigh or Scholte wave is somewhat slower than the slowest layer; a Love wave never is.</summary>
    private static (double Slowest, double Fastest) Bounds(ReadOnlySpan<ElasticLayer> layers, SurfaceWave wave)
    {
        double fastest = layers[^1].Vs * (1 - 1e-12);
        double slowest = fastest;
        foreach (ElasticLayer layer in layers)
            slowest = Math.Min(slowest, layer.IsWater ? layer.Vp : layer.Vs);
        return (wave == SurfaceWave.Love ? slowest : 0.3 * slowest, fastest);
    }
}
