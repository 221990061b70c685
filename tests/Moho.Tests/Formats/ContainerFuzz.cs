using Moho.Formats;
using Moho.Seismology;

namespace Moho.Tests.Formats;

/// <summary>Damages a file anywhere, since a container has headers all through it.</summary>
internal static class ContainerFuzz
{
    /// <summary>Each damaged copy must give a result or a named error, in bounded memory.</summary>
    public static void Run(byte[] original, string path, int cases, long maxBytes = 100 << 20)
    {
        SeededRandom random = new(original.Length);
        byte[] troublesome = [0, 255, 127, 128, .. "9-.7 \ne"u8];
        int noticed = 0;
        for (int i = 0; i < cases; i++)
        {
            byte[] bytes = [.. original];
            for (int changes = 1 + random.Below(8); changes > 0; changes--)
            {
                int at = random.Below(bytes.Length);
                bytes[at] = random.Chance(0.5) ? (byte)random.Below(256) : random.Pick(troublesome);
            }

            File.WriteAllBytes(path, random.Chance(0.2) ? bytes[..random.Below(bytes.Length)] : bytes);
            long before = GC.GetAllocatedBytesForCurrentThread();
            noticed += IsNoticed(path) ? 1 : 0;
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, maxBytes);
        }

        Assert.InRange(noticed, cases / 10, cases);
    }

    private static bool IsNoticed(string path)
    {
        try
        {
            FileContents? contents = FileContents.Read(path);
            foreach (StoredTrace trace in contents?.Traces ?? [])
                trace.Read(trace.Start, trace.Start.AddSeconds(1000 / trace.SampleRateHz));
            return contents is null || contents.Problems.Count > 0;
        }
        catch (BadFileException)
        {
            return true;
        }
    }
}
