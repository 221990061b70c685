namespace Moho.Formats.Arrays;

/// <summary>An array of any rank, with its last index varying fastest.</summary>
internal sealed record NumericArray(int[] Shape, float[] Values)
{
    /// <summary>With the order of its indices reversed, as NumPy's <c>T</c>.</summary>
    public NumericArray Transposed()
    {
        float[] result = new float[Values.Length];
        for (int from = 0; from < result.Length; from++)
        {
            // The indices are the digits of the place, each in the base of its axis. They are read off in reverse.
            int to = 0;
            int rest = from;
            for (int axis = Shape.Length - 1; axis >= 0; axis--)
            {
                to = to * Shape[axis] + rest % Shape[axis];
                rest /= Shape[axis];
            }
            result[to] = Values[from];
        }

        return new([.. Shape.Reverse()], result);
    }
}
