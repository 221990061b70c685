using System.IO;
using System.Linq;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;
using Mono.Cecil;
using Mono.Cecil.Cil;

/// <summary>Copies TorchSharp.dll, making each thread hold on to the latest scalars that it has created.</summary>
public sealed class KeepScalarsAlive : Task
{
    /// <summary>A power of two, and far more than any one operation takes.</summary>
    private const int Kept = 64;

    [Required]
    public string Source { get; set; }

    [Required]
    public string Destination { get; set; }

    public override bool Execute()
    {
        using ModuleDefinition module = ModuleDefinition.ReadModule(Source);
        TypeDefinition scalar = module.GetType("TorchSharp.Scalar");
        TypeReference threadStatic = new("System", "ThreadStaticAttribute", module, module.TypeSystem.CoreLibrary);
        FieldDefinition PerThread(string name, TypeReference type)
        {
            FieldDefinition field = new(name, FieldAttributes.Private | FieldAttributes.Static, type);
            field.CustomAttributes.Add(
                new CustomAttribute(
                    new MethodReference(".ctor", module.TypeSystem.Void, threadStatic) { HasThis = true },
                    new byte[] { 1, 0, 0, 0 }
                )
            );
            scalar.Fields.Add(field);
            return field;
        }

        FieldDefinition recent = PerThread("t_recent", new ArrayType(scalar)),
            next = PerThread("t_next", module.TypeSystem.Int32);
        ILProcessor il = scalar
            .Methods.Single(method => method.IsConstructor && !method.IsStatic)
            .Body.GetILProcessor();
        Instruction first = il.Body.Instructions[0],
            store = il.Create(OpCodes.Ldsfld, recent);
        Instruction[] prologue =
        {
            // t_recent ??= new Scalar[Kept];
            il.Create(OpCodes.Ldsfld, recent),
            il.Create(OpCodes.Brtrue, store),
            il.Create(OpCodes.Ldc_I4, Kept),
            il.Create(OpCodes.Newarr, scalar),
            il.Create(OpCodes.Stsfld, recent),
            // t_recent[t_next = (t_next + 1) & (Kept - 1)] = this;
            store,
            il.Create(OpCodes.Ldsfld, next),
            il.Create(OpCodes.Ldc_I4_1),
            il.Create(OpCodes.Add),
            il.Create(OpCodes.Ldc_I4, Kept - 1),
            il.Create(OpCodes.And),
            il.Create(OpCodes.Dup),
            il.Create(OpCodes.Stsfld, next),
            il.Create(OpCodes.Ldarg_0),
            il.Create(OpCodes.Stelem_Ref),
        };
        foreach (Instruction instruction in prologue)
            il.InsertBefore(first, instruction);

        Directory.CreateDirectory(Path.GetDirectoryName(Destination));
        File.Delete(Destination); // It may be hard-linked to a library that is loaded.
        module.Write(Destination);
        return true;
    }
}
