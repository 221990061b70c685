namespace Moho.Seismology.Synthetics;

/// <summary>The crusts that networks learn from. <c>docs/simulation.md</c> tabulates it; keep the two alike.</summary>
internal sealed record CrustPrior
{
    /// <summary>Three of sediment, four of basement, five of a graded Moho of the default width, and the mantle.</summary>
    public const int MaxLayers = 13;

    public double MinThicknessKm { get; init; } = 10;
    public double MaxThicknessKm { get; init; } = 80;
    public double MinKappa { get; init; } = 1.55;
    public double MaxKappa { get; init; } = 2.05;
    public double MinVpKmS { get; init; } = 5.8;
    public double MaxVpKmS { get; init; } = 6.9;

    /// <summary>That the crust below the sediment has two to four layers instead of one.</summary>
    public double LayeringChance { get; init; } = 0.8;

    /// <summary>That a layered crust has a slow zone.</summary>
    public double LowVelocityZoneChance { get; init; } = 0.25;

    public double GradedMohoChance { get; init; } = 0.4;
    public double MaxMohoWidthKm { get; init; } = 10;
    public double SedimentChance { get; init; } = 0.4;
    public double MinSedimentKm { get; init; } = 0.1;
    public double MaxSedimentKm { get; init; } = 6;
    public double DipChance { get; init; } = 0.2;
    public double MaxDipDeg { get; init; } = 20;
    public double AnisotropyChance { get; init; } = 0.25;
    public double MaxAnisotropyPercent { get; init; } = 10;

    /// <summary>Each feature has a random stream of its own, so that changing the chance of one leaves the others as they were.</summary>
    public CrustTruth Draw(SeededRandom random)
    {
        SeededRandom bulk = random.Split("bulk"),
            moho = random.Split("moho");
        double thicknessKm = bulk.Uniform(MinThicknessKm, MaxThicknessKm),
            kappa = bulk.Uniform(MinKappa, MaxKappa),
            vp = bulk.Uniform(MinVpKmS, MaxVpKmS);
        Layer mantle = Rock(0, bulk.Uniform(7.8, 8.3), bulk.Uniform(1.73, 1.83), 600);
        List<Layer> sediment = Sediment(0.4 * thicknessKm, random.Split("sediment"));
        double sedimentKm = sediment.Sum(layer => layer.ThicknessKm),
            basementKm = thicknessKm - sedimentKm;
        double widthKm = moho.Chance(GradedMohoChance)
            ? moho.Uniform(0.1, 1) * Math.Min(MaxMohoWidthKm, basementKm / 3)
            : 0;

        List<Layer> crust = Basement(basementKm - widthKm / 2, vp, kappa, random.Split("layers"));
        List<Layer> deep = [.. Gradient(crust[^1], mantle, widthKm), mantle];
        AddAnisotropy(crust, random.Split("anisotropy"));
        AddDip(deep, random.Split("dip"));
        return new(new([.. sediment, .. crust, .. deep]), thicknessKm, sedimentKm, widthKm);
    }

    /// <summary>Up to three layers whose Vs rises with depth, as compaction makes it.</summary>
    private List<Layer> Sediment(double limitKm, SeededRandom random)
    {
        if (!random.Chance(SedimentChance) || MaxSedimentKm <= 0)
            return [];

        // Squaring favours thin cover, which is the more common, without making deep basins rare.
        double maxKm = Math.Min(MaxSedimentKm, limitKm),
            totalKm = double.Lerp(Math.Min(MinSedimentKm, maxKm), maxKm, Math.Pow(random.Uniform(), 2));
        double surfaceVs = random.LogUniform(0.3, 1.8),
            growth = random.Uniform(0.3, 0.9),
            qPerVs = random.LogUniform(25, 100),
            topKm = 0;
        List<Layer> layers = [];
        foreach (double share in Shares(1 + random.Below(3), random).Order())
        {
            double km = share * totalKm,
                vs = Math.Min(2.85, surfaceVs + growth * Math.Pow(topKm + km / 2, 0.7));

            // Brocher (2005), equation 9.
            double vp =
                random.Uniform(0.95, 1.08) * (0.9409 + vs * (2.0947 + vs * (-0.8206 + vs * (0.2683 - 0.0251 * vs))));
            layers.Add(Rock(km, vp, vp / vs, Math.Max(15, qPerVs * vs)));
            topKm += km;
        }

        return layers;
    }

    /// <summary>Layers that grow faster with depth, scaled so that together they have the given Vp and κ.</summary>
    private List<Layer> Basement(double thicknessKm, double vp, double kappa, SeededRandom random)
    {
        double[] shares = Shares(random.Chance(LayeringChance) ? 2 + random.Below(3) : 1, random);
        double contrast = random.Uniform(0.03, 0.16),
            qs = random.LogUniform(150, 1000);
        double[] p =
        [
            .. shares.Select((_, i) => 1 + contrast * i / Math.Max(1, shares.Length - 1) + random.Uniform(-0.01, 0.01)),
        ];
        double[] s = [.. p.Select(speed => speed * random.Uniform(0.975, 1.025))];
        if (shares.Length > 1 && random.Chance(LowVelocityZoneChance))
        {
            int zone = 1 + random.Below(shares.Length - 1);
            double drop = random.Uniform(0.04, 0.15);
            (p[zone], s[zone]) = (p[zone - 1] * (1 - 0.7 * drop), s[zone - 1] * (1 - drop));
        }

        double pScale = vp * shares.Zip(p, (share, speed) => share / speed).Sum(),
            sScale = vp / kappa * shares.Zip(s, (share, speed) => share / speed).Sum();
        return
        [
            .. shares.Select(
                (share, i) =>
                    Rock(share * thicknessKm, Math.Min(7.5, p[i] * pScale), p[i] * pScale / (s[i] * sScale), qs)
            ),
        ];
    }

    /// <summary>Steps of at most 2 km, too thin for P at the usual frequencies to tell from a ramp.</summary>
    private static IEnumerable<Layer> Gradient(Layer above, Layer below, double widthKm)
    {
        int steps = (int)Math.Ceiling(widthKm / 2);
        for (int i = 0; i < steps; i++)
        {
            double x = (i + 0.5) / steps,
                vp = double.Lerp(above.Vp, below.Vp, x);
            yield return Rock(widthKm / steps, vp, vp / double.Lerp(above.Vs, below.Vs, x), above.Qs);
        }
    }

    private void AddAnisotropy(List<Layer> crust, SeededRandom random)
    {
        if (!random.Chance(AnisotropyChance))
            return;
        int i = random.Below(crust.Count);
        crust[i] = crust[i] with
        {
            AnisotropyPercent = random.Sign() * random.Uniform(0.2, 1) * MaxAnisotropyPercent,
            TrendDeg = random.Uniform(0, 360),
            PlungeDeg = random.Chance(0.5) ? 0 : random.Uniform(0, 60),
        };
    }

    private void AddDip(List<Layer> deep, SeededRandom random)
    {
        if (!random.Chance(DipChance))
            return;
        double strikeDeg = random.Uniform(0, 360),
            dipDeg = random.Uniform(0.1, 1) * MaxDipDeg;
        for (int i = 0; i < deep.Count; i++)
            deep[i] = deep[i] with { StrikeDeg = strikeDeg, DipDeg = dipDeg };
    }

    /// <summary>Parts of 1, none less than a third of another.</summary>
    private static double[] Shares(int count, SeededRandom random)
    {
        double[] weights = [.. Enumerable.Range(0, count).Select(_ => random.Uniform(1, 3))];
        return [.. weights.Select(weight => weight / weights.Sum())];
    }

    /// <summary>With density from the Nafe-Drake curve (Brocher, 2005, equation 1).</summary>
    private static Layer Rock(double thicknessKm, double vp, double kappa, double qs) =>
        new(
            thicknessKm,
            vp,
            vp / kappa,
            vp * (1.6612 + vp * (-0.4721 + vp * (0.0671 + vp * (-0.0043 + 0.000106 * vp))))
        )
        {
            Qp = 2 * qs,
            Qs = qs,
        };
}
