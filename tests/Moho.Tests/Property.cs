using CsCheck;

namespace Moho.Tests;

/// <summary>Checks a property on the same cases in every run. CsCheck's own seed fixes only the first case.</summary>
internal static class Property
{
    private const int Cases = 100;

    public static void ForAll<T>(this Gen<T> inputs, Action<T> assert, int cases = Cases)
    {
        PCG seeds = new(1, 1);
        for (int i = 0; i < cases; i++)
            inputs.Sample(assert, seed: new PCG(1, seeds.Next64()).ToString(), iter: 1, threads: 1);
    }

    public static void ForAll<T1, T2>(this Gen<(T1, T2)> inputs, Action<T1, T2> assert, int cases = Cases) =>
        inputs.ForAll(input => assert(input.Item1, input.Item2), cases);

    public static void ForAll<T1, T2, T3>(
        this Gen<(T1, T2, T3)> inputs,
        Action<T1, T2, T3> assert,
        int cases = Cases
    ) => inputs.ForAll(input => assert(input.Item1, input.Item2, input.Item3), cases);

    public static void ForAll<T1, T2, T3, T4>(
        this Gen<(T1, T2, T3, T4)> inputs,
        Action<T1, T2, T3, T4> assert,
        int cases = Cases
    ) => inputs.ForAll(input => assert(input.Item1, input.Item2, input.Item3, input.Item4), cases);

    public static void ForAll<T1, T2, T3, T4, T5>(
        this Gen<(T1, T2, T3, T4, T5)> inputs,
        Action<T1, T2, T3, T4, T5> assert,
        int cases = Cases
    ) => inputs.ForAll(input => assert(input.Item1, input.Item2, input.Item3, input.Item4, input.Item5), cases);
}
