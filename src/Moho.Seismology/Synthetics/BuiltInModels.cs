namespace Moho.Seismology.Synthetics;

/// <summary>The models of Koireng and Bharadwaj (2024), tables 1 and 2, under their first station.</summary>
internal static class BuiltInModels
{
    public static IReadOnlyList<string> Names { get; } = ["symae-1", "symae-2"];

    /// <summary>An anisotropic crust with a fast axis to the north.</summary>
    public static LayeredModel SymAe1 =>
        new([new(27, 6.0, 3.45, 2.8) { AnisotropyPercent = 10 }, new(0, 8.04, 4.47, 3.6)]);

    /// <summary>Such a crust over a subducting plate. The table's caption says that it dips at 10°, but the table and the text say 20°.</summary>
    public static LayeredModel SymAe2 =>
        new([
            new(27, 6.0, 3.55, 2.8) { AnisotropyPercent = 10 },
            new(5, 5.4, 2.8, 2.5) { DipDeg = 20 },
            new(12, 6.29, 3.7, 3.0) { DipDeg = 20 },
            new(0, 8.04, 4.47, 3.6) { DipDeg = 20 },
        ]);

    public static LayeredModel? Named(string name) =>
        name.ToLowerInvariant() switch
        {
            "symae-1" => SymAe1,
            "symae-2" => SymAe2,
            _ => null,
        };
}
