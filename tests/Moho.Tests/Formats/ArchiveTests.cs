using System.Formats.Tar;
using System.IO.Compression;
using Moho.Formats;
using Moho.Formats.Sac;
using static Moho.Tests.Site;
using Member = (string Name, byte[] Bytes);

namespace Moho.Tests.Formats;

/// <summary>The archives are written by the framework, which shares no code with Moho's readers.</summary>
public sealed class ArchiveTests : IDisposable
{
    private readonly Site _site = new();

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData("pax")]
    [InlineData("gnu")]
    [InlineData("v7")]
    [InlineData("tar.gz")]
    [InlineData("zip")]
    [InlineData("stored zip")]
    [InlineData("gzipped members")]
    [InlineData("nested")]
    public void Records_and_tables_are_read_in_place(string kind)
    {
        Member[] files = Records();
        string deep = string.Concat(Enumerable.Repeat("földer/", 30));
        Member[] longNames = [.. files.Select(file => (deep + file.Name, file.Bytes))];
        byte[] archive = kind switch
        {
            "pax" => Tar(longNames),
            "gnu" => Tar(longNames, TarEntryFormat.Gnu),
            "v7" => Tar(files, TarEntryFormat.V7),
            "tar.gz" => Gzip(Tar(files, TarEntryFormat.Ustar)),
            "zip" => Zip([.. files, ("__MACOSX/._a", [1]), (".DS_Store", [1])]),
            "stored zip" => Zip(files, CompressionLevel.NoCompression),
            "gzipped members" => Zip([.. files.Select(file => (file.Name + ".gz", Gzip(file.Bytes)))]),
            _ => Zip([("inner.tgz", Gzip(Tar([("innermost.zip", Zip(files))])))]),
        };
        string path = Put("request", archive);

        Assert.DoesNotContain("warning", _site.Compute().Error);
        Assert.Equal(2, _site.Rfs.Count);
        Assert.All(_site.Rfs, AssertRight);
        Assert.Empty(_site.Skipped);
        Assert.Equal(6, FileContents.Read(path)!.Traces.Count(trace => trace.Read().Samples.Length == 3601));
    }

    [Fact]
    public void Names_that_lead_outside_are_only_names()
    {
        Put("a.tgz", Gzip(Tar([.. Records().Select(file => ("../../../" + file.Name, file.Bytes))])));
        _site.Compute();
        Assert.All(_site.Rfs, stored => Assert.StartsWith(Path.Combine(_site.Input, "a.tgz"), stored.Source));
        Assert.Equal([_site.Input, _site.Output], Directory.GetFileSystemEntries(_site.Folder.Path).Order());
        Assert.Single(Directory.GetFileSystemEntries(_site.Input));
    }

    [Fact]
    public void The_unpacked_copy_follows_the_survey_and_the_archive()
    {
        Member[] files = Records();
        Put("a.tgz", Gzip(Tar(files)));
        _site.Compute();
        string moved = _site.Folder["moved"];
        Directory.Move(_site.Output, moved);
        Printed again = Command.Run("compute", _site.Input, "-o", moved, "--set", "deconvolution.gaussian=2");
        Assert.Contains("2 RFs", again.Output);

        string unpacked = Path.Combine(moved, "cache", "unpacked");
        Assert.Single(Directory.GetDirectories(unpacked));
        Put("a.tgz", Zip(files));
        Command.Run("compute", _site.Input, "-o", moved);
        Assert.Empty(Directory.GetDirectories(unpacked));
    }

    [Fact]
    public void A_download_that_was_cut_short_gives_what_came_and_says_so()
    {
        byte[] whole = Gzip(
            Tar([.. Records(), ("last", [.. Enumerable.Range(0, 9000).Select(i => (byte)(i * i / 7))])])
        );
        Put("a.tgz", whole[..^200]);
        _site.Compute();
        Assert.Equal(2, _site.Rfs.Count);
        Assert.Contains("cut short", Assert.Single(_site.Skipped)["reason"]);
    }

    [Fact]
    public void A_changed_sample_in_a_zip_is_noticed()
    {
        byte[] zip = Zip(Records()[..1], CompressionLevel.NoCompression);
        zip[5000] ^= 1;
        Assert.Contains("checksum", Assert.Single(FileContents.Read(Put("a.zip", zip))!.Problems));
    }

    [Fact]
    public void A_zip_of_64_bits_is_read()
    {
        // The framework writes that form for more than 65,535 entries.
        Member[] hidden = [.. Enumerable.Range(0, 66_000).Select(i => ($".{i}", Array.Empty<byte>()))];
        Assert.Equal(6, FileContents.Read(Put("a.zip", Zip([.. hidden, .. Records()])))!.Traces.Count);
    }

    [Fact]
    public void An_archive_with_nothing_known_in_it_is_one_unknown_file() =>
        Assert.Null(FileContents.Read(Put("a.zip", Zip([("a.png", [1, 2, 3]), ("b.png", [4, 5, 6])]))));

    [Fact]
    public void Deep_nesting_is_refused()
    {
        byte[] archive = Zip(Records());
        for (int i = 0; i < 3; i++)
            archive = Zip([("inner.zip", archive)]);
        Assert.Contains("more than 3 deep", Assert.Single(FileContents.Read(Put("a.zip", archive))!.Problems));
    }

    [Fact]
    public void A_small_archive_that_unpacks_to_a_huge_one_is_refused()
    {
        byte[] inner = Zip([("zeros", new byte[20 << 20])]);
        string path = Put("a.zip", Zip([.. Enumerable.Range(0, 40).Select(i => ($"{i}.zip", inner))]));
        Assert.Contains("100 times", Assert.Throws<BadFileException>(() => FileContents.Read(path)).Message);
    }

    [Fact]
    public void Other_compressions_are_named()
    {
        string path = Put("a.tar.xz", [0xfd, .. "7zXZ\0\0"u8]);
        Assert.Contains("not xz", Assert.Throws<BadFileException>(() => FileContents.Read(path)).Message);
    }

    [Fact]
    public void Damaged_archives_give_a_result_or_a_named_error()
    {
        SacHeader header = new()
        {
            [SacInt.NPts] = 2,
            [SacInt.LEven] = 1,
            [SacFloat.Delta] = 0.1,
        };
        Member[] files = [("a.sac", [.. header.Bytes, .. new byte[8]]), (new('b', 120), [1])];
        foreach (byte[] archive in new[] { Tar(files, TarEntryFormat.Gnu), Gzip(Tar(files)), Tar(files), Zip(files) })
            ContainerFuzz.Run(archive, _site.Folder["damaged"], cases: 400);
    }

    [Fact]
    public void A_data_centre_s_archive_gives_the_rfs_of_its_files()
    {
        Command.Run("compute", Shared.PathOf("cases/tar-archive/clean"), "-o", _site.Output);
        using Site packed = new();
        Command.Run("compute", Shared.PathOf("cases/tar-archive/input"), "-o", packed.Output);
        Assert.Equal(3, packed.Rfs.Count);
        Assert.Equal(_site.Rfs.Select(rf => rf.Rf.Radial.Samples), packed.Rfs.Select(rf => rf.Rf.Radial.Samples));
    }

    /// <summary>One earthquake in SAC, and one in miniSEED with its tables.</summary>
    private static Member[] Records()
    {
        using Site site = new();
        site.Sac(Quake(0));
        site.MiniSeed("z.mseed", Record(Quake(1)));
        site.Catalogue(Quake(1));
        var paths = Directory.GetFiles(site.Input).OrderDescending(StringComparer.Ordinal);
        return [.. paths.Select(path => (Path.GetFileName(path), File.ReadAllBytes(path)))];
    }

    private static byte[] Tar(Member[] files, TarEntryFormat format = TarEntryFormat.Pax)
    {
        using MemoryStream archive = new();
        using (TarWriter writer = new(archive, format))
        {
            foreach (var (name, bytes) in files)
            {
                TarEntry entry = format switch
                {
                    TarEntryFormat.Gnu => new GnuTarEntry(TarEntryType.RegularFile, name),
                    TarEntryFormat.V7 => new V7TarEntry(TarEntryType.V7RegularFile, name),
                    TarEntryFormat.Ustar => new UstarTarEntry(TarEntryType.RegularFile, name),
                    _ => new PaxTarEntry(TarEntryType.RegularFile, name),
                };
                entry.ModificationTime = DateTimeOffset.UnixEpoch;
                entry.DataStream = new MemoryStream(bytes);
                writer.WriteEntry(entry);
            }
        }

        return archive.ToArray();
    }

    private static byte[] Zip(Member[] files, CompressionLevel level = CompressionLevel.Optimal)
    {
        using MemoryStream archive = new();
        using (ZipArchive zip = new(archive, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                using Stream entry = zip.CreateEntry(name, level).Open();
                entry.Write(bytes);
            }
        }

        return archive.ToArray();
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using MemoryStream packed = new();
        using (GZipStream gzip = new(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    private string Put(string name, byte[] bytes)
    {
        string path = Path.Combine(_site.Input, name);
        File.WriteAllBytes(path, bytes);
        return path;
    }
}
