using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Moho.Seismology.Dispersion;

/// <summary>A secular function at a trial phase velocity, for several frequencies at once.</summary>
/// <param name="Value">Zero at each mode.</param>
/// <param name="SlowerModes">
/// How many modes are slower than the trial. It is the number of negative pivots of the model's dynamic stiffness
/// matrix (Wittrick and Williams, 1971), and so is right however close together the modes lie.
/// </param>
internal readonly record struct SecularValue(Lanes Value, Lanes SlowerModes)
{
    /// <summary>Of a number, in each lane: one or none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Negatives(Lanes pivot) => Vector512.LessThan(pivot, Lanes.Zero) & Lanes.One;

    /// <summary>Among the eigenvalues of a symmetric 2 × 2 matrix, from the signs of these two numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Negatives(Lanes determinant, Lanes diagonalElement) =>
        Vector512.ConditionalSelect(
            Vector512.LessThan(determinant, Lanes.Zero),
            Lanes.One,
            2 * Negatives(diagonalElement)
        );
}
