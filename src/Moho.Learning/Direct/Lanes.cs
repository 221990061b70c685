using System.Numerics;
using System.Runtime.Intrinsics;

namespace Moho.Learning.Direct;

/// <summary>The few operations on a vector of floats that <see cref="DirectLayer"/> needs, at any width.</summary>
internal interface ILanes<TVector>
{
    static abstract int Count { get; }

    static abstract TVector Repeat(float value);

    static abstract TVector Load(ref float first, int offset);

    static abstract void AddInto(TVector values, ref float first, int offset);

    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector sum);
}

/// <summary>For AVX-512, which the portable vector does not use.</summary>
internal readonly struct WideLanes : ILanes<Vector512<float>>
{
    public static int Count => Vector512<float>.Count;

    public static Vector512<float> Repeat(float value) => Vector512.Create(value);

    public static Vector512<float> Load(ref float first, int offset) => Vector512.LoadUnsafe(ref first, (nuint)offset);

    public static void AddInto(Vector512<float> values, ref float first, int offset) =>
        (values + Load(ref first, offset)).StoreUnsafe(ref first, (nuint)offset);

    public static Vector512<float> MultiplyAdd(Vector512<float> a, Vector512<float> b, Vector512<float> sum) =>
        Vector512.MultiplyAddEstimate(a, b, sum);
}

internal readonly struct PortableLanes : ILanes<Vector<float>>
{
    public static int Count => Vector<float>.Count;

    public static Vector<float> Repeat(float value) => new(value);

    public static Vector<float> Load(ref float first, int offset) => Vector.LoadUnsafe(ref first, (nuint)offset);

    public static void AddInto(Vector<float> values, ref float first, int offset) =>
        (values + Load(ref first, offset)).StoreUnsafe(ref first, (nuint)offset);

    public static Vector<float> MultiplyAdd(Vector<float> a, Vector<float> b, Vector<float> sum) =>
        Vector.MultiplyAddEstimate(a, b, sum);
}
