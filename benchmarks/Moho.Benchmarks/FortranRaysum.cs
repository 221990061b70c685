using System.Runtime.InteropServices;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>Calls the Fortran routines of PyRaysum, built as a shared library, in this process.</summary>
internal sealed class FortranRaysum
{
    // The array sizes in its params.h.
    private const int MaxLayers = 15,
        MaxLegs = 45,
        MaxRays = 40_000,
        PathLength = 2 * MaxLegs;

    private readonly GetArrivals _getArrivals;
    private readonly float[] _thickness,
        _density,
        _strike,
        _dip,
        _tensors = new float[81 * MaxLayers],
        _rotated = new float[2 * 81 * MaxLayers],
        _rotations = new float[9 * MaxLayers];
    private readonly float[] _times = new float[MaxRays],
        _amplitudes = new float[3 * MaxRays];
    private readonly int[] _isotropic;
    private readonly int _layers;

    public FortranRaysum(string library, LayeredModel model)
    {
        nint handle = NativeLibrary.Load(Path.GetFullPath(library));
        T Routine<T>(string name) =>
            Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(handle, $"{name}_"));
        float[] Column(Func<Layer, double> value) =>
            [.. model.Layers.Select(layer => (float)value(layer)), .. new float[MaxLayers - model.Layers.Count]];
        float[] Radians(Func<Layer, double> degrees) => Column(layer => double.DegreesToRadians(degrees(layer)));

        (_layers, _isotropic) = (
            model.Layers.Count,
            [.. Column(layer => layer.AnisotropyPercent).Select(percent => percent == 0 ? 1 : 0)]
        );
        (_thickness, _density, _strike, _dip) = (
            Column(layer => 1000 * layer.ThicknessKm),
            Column(layer => 1000 * layer.Density),
            Radians(layer => layer.StrikeDeg),
            Radians(layer => layer.DipDeg)
        );
        Routine<BuildModel>("buildmodel")(
            _tensors,
            _rotated,
            _rotations,
            _density,
            Column(layer => 1000 * layer.Vp),
            Column(layer => 1000 * layer.Vs),
            _isotropic,
            Column(layer => layer.AnisotropyPercent),
            Radians(layer => layer.TrendDeg),
            Radians(layer => layer.PlungeDeg),
            _strike,
            _dip,
            _layers
        );
        _getArrivals = Routine<GetArrivals>("get_arrivals");

        int[] paths = new int[PathLength * MaxRays],
            legs = new int[MaxRays];
        int count = 0;
        Routine<ListDirect>("ph_direct")(paths, legs, ref count, _layers, 1);
        for (int reflector = 1; reflector < _layers; reflector++)
            Routine<ListMultiples>("ph_fsmults")(paths, legs, ref count, _layers, reflector, 1);
        AllPaths = new(paths, legs[..count]);
    }

    private delegate void BuildModel(
        float[] tensors,
        float[] rotated,
        float[] rotations,
        float[] density,
        float[] vp,
        float[] vs,
        int[] isotropic,
        float[] percent,
        float[] trend,
        float[] plunge,
        float[] strike,
        float[] dip,
        in int layers
    );

    private delegate void ListDirect(int[] paths, int[] legs, ref int count, in int layers, in int incident);

    private delegate void ListMultiples(
        int[] paths,
        int[] legs,
        ref int count,
        in int layers,
        in int reflector,
        in int incident
    );

    private delegate void GetArrivals(
        float[] times,
        float[] amplitudes,
        float[] thickness,
        float[] density,
        int[] isotropic,
        float[] strike,
        float[] dip,
        float[] tensors,
        float[] rotated,
        float[] rotations,
        in float backAzimuth,
        in float slowness,
        in float north,
        in float east,
        int[] paths,
        in int traces,
        int[] legs,
        in int count,
        in int layers,
        in float amplitude
    );

    /// <summary>The direct rays and first-order multiples that Raysum tries, direct P first.</summary>
    public PathList AllPaths { get; }

    public void Trace(Ray ray, PathList paths) =>
        _getArrivals(
            _times,
            _amplitudes,
            _thickness,
            _density,
            _isotropic,
            _strike,
            _dip,
            _tensors,
            _rotated,
            _rotations,
            (float)double.DegreesToRadians(ray.BackAzimuthDeg),
            (float)(ray.Slowness.SecondsPerKm / 1000),
            0,
            0,
            paths.Codes,
            1,
            paths.Legs,
            paths.Legs.Length,
            _layers,
            1
        );

    /// <summary>Of the last trace, relative to direct P. Raysum's axes are north, east and down.</summary>
    public (double DelayS, Direction Displacement) Arrival(int index) =>
        (
            _times[index] - _times[0],
            -1.0
                / _amplitudes[2]
                * new Direction(-_amplitudes[3 * index + 2], _amplitudes[3 * index], _amplitudes[3 * index + 1])
        );

    /// <param name="Codes">For each path, its legs' layers and then their modes.</param>
    public sealed record PathList(int[] Codes, int[] Legs)
    {
        public string Name(int index) =>
            string.Concat(
                Enumerable
                    .Range(index * PathLength, Legs[index])
                    .Select(at => $"{Codes[at] - 1}{"PSTpst"[Codes[at + MaxLegs] - 1]}")
            );

        public PathList Only(int[] indices) =>
            new(
                [.. indices.SelectMany(index => Codes.AsSpan(index * PathLength, PathLength).ToArray())],
                [.. indices.Select(index => Legs[index])]
            );
    }
}
