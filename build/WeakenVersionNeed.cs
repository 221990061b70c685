using System;
using System.IO;
using System.Linq;
using System.Text;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

/// <summary>Copies a little-endian ELF64 library, marking one needed symbol version as weak so that the loader does not insist on it.</summary>
public sealed class WeakenVersionNeed : Task
{
    private const uint VersionNeedsSection = 0x6ffffffe; // SHT_GNU_verneed
    private const byte Weak = 2; // VER_FLG_WEAK

    [Required]
    public string Source { get; set; }

    [Required]
    public string Destination { get; set; }

    [Required]
    public string Version { get; set; }

    public override bool Execute()
    {
        byte[] elf = File.ReadAllBytes(Source);
        if (!elf.Take(6).SequenceEqual(new byte[] { 0x7f, (byte)'E', (byte)'L', (byte)'F', 2, 1 }))
        {
            Log.LogError(Source + " is not a little-endian ELF64 file.");
            return false;
        }

        int U16(int at) => BitConverter.ToUInt16(elf, at);
        int U32(int at) => BitConverter.ToInt32(elf, at);
        int Section(int index) => U32(0x28) + index * U16(0x3a); // e_shoff, e_shentsize
        string Text(int at) => Encoding.ASCII.GetString(elf, at, Array.IndexOf(elf, (byte)0, at) - at);

        foreach (
            int section in Enumerable.Range(0, U16(0x3c)).Select(Section).Where(s => U32(s + 4) == VersionNeedsSection)
        )
        {
            int names = U32(Section(U32(section + 0x28)) + 0x18); // sh_offset of the section that sh_link names
            for (int file = 0, need = U32(section + 0x18); file < U32(section + 0x2c); file++, need += U32(need + 12))
            {
                for (int entry = 0, aux = need + U32(need + 8); entry < U16(need + 2); entry++, aux += U32(aux + 12))
                {
                    if (Text(names + U32(aux + 8)) == Version)
                        elf[aux + 4] |= Weak; // vna_flags
                }
            }
        }

        if (!File.Exists(Destination) || !File.ReadAllBytes(Destination).SequenceEqual(elf))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Destination));
            File.Delete(Destination); // It may be hard-linked to a library that is loaded.
            File.WriteAllBytes(Destination, elf);
        }

        return true;
    }
}
