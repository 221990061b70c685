using System.Runtime.InteropServices;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>Calls the Fortran routines of PyRaysum, built as a shared library, in this process.</summary>
internal sealed class FortranRaysum
{
    // The array sizes in its params.h.
    private const int MaxLayers = 15;
    private const int MaxLegs = 45;
    private const int MaxRays = 40_000;
    private const int PathLength = 2 * MaxLegs;

    /// <summary>An elastic tensor is 3 × 3 × 3 × 3.</summary>
    private const int TensorLength = 81;

    private readonly GetArrivals _getArrivals;

    // The model, in metres, kilograms and radians.
    private readonly int _layers;
    private readonly float[] _thickness;
    private readonly float[] _density;
    private readonly float[] _strike;
    private readonly float[] _dip;
    private readonly int[] _isotropic;

    // What buildmodel makes of it.
    private readonly float[] _tensors = new float[TensorLength * MaxLayers];
    private readonly float[] _rotated = new float[2 * TensorLength * MaxLayers];
    private readonly float[] _rotations = new float[9 * MaxLayers];

    // The last trace.
    private readonly float[] _times = new float[MaxRays];
    private readonly float[] _amplitudes = new float[3 * MaxRays];

    public FortranRaysum(string library, LayeredModel model)
    {
        nint handle = NativeLibrary.Load(Path.GetFullPath(library));
        T Routine<T>(string name) =>
            Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(handle, $"{name}_"));
        float[] Column(Func<Layer, double> value) =>
            [.. model.Layers.Select(layer => (float)value(layer)), .. new float[MaxLayers - model.Layers.Count]];
        float[] Radians(Func<Layer, double> degrees) => Column(layer => double.DegreesToRadians(degrees(layer)));

        _layers = model.Layers.Count;
        _isotropic = [.. Column(layer => layer.AnisotropyPercent).Select(percent => percent == 0 ? 1 : 0)];
        _thickness = Column(layer => 1000 * layer.ThicknessKm);
        _density = Column(layer => 1000 * layer.Density);
        _strike = Radians(layer => layer.StrikeDeg);
        _dip = Radians(layer => layer.DipDeg);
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

        int[] paths = new int[PathLength * MaxRays];
        int[] legs = new int[MaxRays];
        int count = 0;
        Routine<ListDirect>("ph_direct")(paths, legs, ref count, _layers, incident: 1);
        for (int reflector = 1; reflector < _layers; reflector++)
            Routine<ListMultiples>("ph_fsmults")(paths, legs, ref count, _layers, reflector, incident: 1);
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
            north: 0,
            east: 0,
            paths.Codes,
            traces: 1,
            paths.Legs,
            paths.Legs.Length,
            _layers,
            amplitude: 1
        );

    /// <summary>Of the last trace, relative to direct P. Raysum's axes are north, east and down.</summary>
    public (double DelayS, Direction Displacement) Arrival(int index)
    {
        float north = _amplitudes[3 * index];
        float east = _amplitudes[3 * index + 1];
        float down = _amplitudes[3 * index + 2];
        float directDown = _amplitudes[2];
        return (_times[index] - _times[0], -1.0 / directDown * new Direction(-down, north, east));
    }

    /// <summary>Ray paths as the Fortran stores them.</summary>
    /// <param name="Codes">For each path, its legs' layers and then their modes.</param>
    public sealed record PathList(int[] Codes, int[] Legs)
    {
        /// <summary>As <see cref="RayLeg"/> writes it.</summary>
        public string Name(int index)
        {
            // Fortran counts layers and modes from 1.
            string Leg(int at) => $"{Codes[at] - 1}{"PSTpst"[Codes[at + MaxLegs] - 1]}";
            return string.Concat(Enumerable.Range(index * PathLength, Legs[index]).Select(Leg));
        }

        public PathList Only(int[] indices) =>
            new(
                [.. indices.SelectMany(index => Codes.AsSpan(index * PathLength, PathLength).ToArray())],
                [.. indices.Select(index => Legs[index])]
            );
    }
}
