namespace Moho.Seismology.Synthetics;

/// <summary>The models of Koireng and Bharadwaj (2024), tables 1 and 2, under their first station.</summary>
internal static class BuiltInModels
{
    public static IReadOnlyList<string> Names { get; } = ["symae-1", "symae-2"];

    /// <summary>An anisotropic crust with a fast axis to the north.</summary>
    public static LayeredModel SymAe1 =>
        new([
            new(ThicknessKm: 27, Vp: 6.0, Vs: 3.45, Density: 2.8) { AnisotropyPercent = 10 },
            new(ThicknessKm: 0, Vp: 8.04, Vs: 4.47, Density: 3.6),
        ]);

    /// <summary>
    /// Such a crust over a subducting plate.
    /// The table's caption says that it dips at 10°, but the table and the text say 20°.
    /// </summary>
    public static LayeredModel SymAe2 =>
        new([
            new(ThicknessKm: 27, Vp: 6.0, Vs: 3.55, Density: 2.8) { AnisotropyPercent = 10 },
            new(ThicknessKm: 5, Vp: 5.4, Vs: 2.8, Density: 2.5) { DipDeg = 20 },
            new(ThicknessKm: 12, Vp: 6.29, Vs: 3.7, Density: 3.0) { DipDeg = 20 },
            new(ThicknessKm: 0, Vp: 8.04, Vs: 4.47, Density: 3.6) { DipDeg = 20 },
        ]);

    public static LayeredModel? Named(string name) =>
        name.ToLowerInvariant() switch
        {
            "symae-1" => SymAe1,
            "symae-2" => SymAe2,
            _ => null,
        };
}
