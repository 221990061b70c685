using System.Runtime.CompilerServices;

namespace Moho.Seismology.Synthetics;

/// <summary>A complex 3 × 3 matrix at each of several neighbouring frequencies. Its elements run row by row.</summary>
[InlineArray(Size * Size)]
internal struct LaneMatrix
{
    public const int Size = 3;

    private ComplexLanes _first;

    /// <summary>The same at every frequency.</summary>
    /// <param name="element">By row and column.</param>
    public static LaneMatrix Of(Func<int, int, System.Numerics.Complex> element)
    {
        LaneMatrix matrix = default;
        for (int i = 0; i < Size * Size; i++)
            matrix[i] = ComplexLanes.Of(element(i / Size, i % Size));
        return matrix;
    }

    /// <summary>a b + c.</summary>
    public static LaneMatrix Product(in LaneMatrix a, in LaneMatrix b, in LaneMatrix c = default)
    {
        LaneMatrix product = c;
        for (int row = 0; row < Size * Size; row += Size)
        {
            for (int column = 0; column < Size; column++)
            {
                product[row + column] +=
                    a[row] * b[column] + a[row + 1] * b[Size + column] + a[row + 2] * b[2 * Size + column];
            }
        }

        return product;
    }

    /// <summary>By cofactors.</summary>
    public readonly LaneMatrix Inverse()
    {
        LaneMatrix inverse = default;
        for (int row = 0; row < Size; row++)
        {
            int below = (row + 1) % Size * Size;
            int above = (row + 2) % Size * Size;
            for (int column = 0; column < Size; column++)
            {
                int right = (column + 1) % Size;
                int left = (column + 2) % Size;
                inverse[column * Size + row] =
                    this[below + right] * this[above + left] - this[below + left] * this[above + right];
            }
        }

        ComplexLanes scale = (
            this[0] * inverse[0] + this[1] * inverse[Size] + this[2] * inverse[2 * Size]
        ).Reciprocal();
        for (int i = 0; i < Size * Size; i++)
            inverse[i] *= scale;
        return inverse;
    }
}
