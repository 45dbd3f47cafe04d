"""The core as a part of someone else's design."""

import re
import subprocess
from pathlib import Path

import pyslang
import pytest
from conftest import ROOT

RTL = ROOT / "rtl"
SOURCES = [str(RTL / name) for name in (RTL / "files.f").read_text().split()]
TOOLS = ["verilator", "icarus", "yosys", "slang"]

# Its names are those that a core might take for its own.
NEIGHBOUR = """
typedef logic [3:0] state_t;
module ram (input logic clk, output logic [3:0] q);
  always_ff @(posedge clk) q <= q + 1'b1;
endmodule
module counter (input logic clk, output logic [3:0] n);
  ram u_ram (.clk, .q(n));
endmodule
"""
CHIP = """
module chip (
  input  logic       clk, rst_n,
  output logic [3:0] n, mif,
  output logic [1:0] leaky,
  output logic [7:0] threshold,
  output logic [9:0] pulses
);
  counter u_counter (.clk, .n);
  neuristor_core #(.LaneBits(2))
    u_mif (.clk_i(clk), .rst_ni(rst_n), .row_lanes_o(mif));
  neuristor_top #(.LaneBits(1), .NeuronKind(2), .RowBits(5))
    u_leaky (.clk_i(clk), .rst_ni(rst_n), .row_lanes_o(leaky));
  neuristor_core #(.LaneBits(3), .NeuronKind(1))
    u_threshold (.clk_i(clk), .rst_ni(rst_n), .row_lanes_o(threshold));
  neuristor_top #(
    .LaneBits(1), .Learning(1), .WholePulses(1), .CarryBits(4), .CarryBankBits(5), .CarryBanks(3),
    .Programmer(1)
  ) u_writer (.clk_i(clk), .rst_ni(rst_n), .select_pulses_o(pulses));
endmodule
"""


def elaborate(tool, design, capfd):
    """Whether it passes, and what the tool says."""
    Path("chip.sv").write_text(design)
    files, include = [*SOURCES, "chip.sv"], f"-I{RTL}/pkg"
    if tool == "slang":
        driver = pyslang.driver.Driver()
        driver.addStandardArgs()
        driver.parseCommandLine(
            " ".join(f'"{word}"' for word in [tool, include, "--top=chip", *files])
        )
        passes = (
            driver.processOptions() and driver.parseAllSources() and driver.runFullCompilation()
        )
        return passes, "".join(capfd.readouterr())
    command = {
        "verilator": [
            "verilator",
            "--lint-only",
            "-Wno-PINMISSING",
            include,
            "--top",
            "chip",
            *files,
        ],
        "icarus": ["iverilog", "-g2012", "-Wimplicit", include, "-s", "chip", *files],
        "yosys": [
            "yosys",
            "-q",
            "-f",
            f"verilog -defer -sv {include}",
            "-p",
            "hierarchy -check -top chip",
            *files,
        ],
    }[tool]
    done = subprocess.run(command, capture_output=True, text=True)
    return done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("tool", TOOLS)
def test_different_cores_and_another_ip_share_a_design(own_folder, capfd, tool):
    passes, output = elaborate(tool, NEIGHBOUR + CHIP, capfd)
    assert passes, output
    # A port of the wrong width, or a name that was taken for a new wire.
    assert not re.search("Resizing|expects|port-width|implicit def", output), output


@pytest.mark.parametrize("tool", TOOLS)
@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        (".NeuronKind(7)", "NeuronKind"),
        (".NeuronKind(2), .Learning(1)", "Learning|no learner"),
        (".CarryBits(4)", "CarryBits"),
        (".RowQueueDepth(24)", "queue_depths|powers of two"),
    ],
)
def test_parameters_that_make_no_core_stop_elaboration(own_folder, capfd, tool, parameters, words):
    design = f"module chip; neuristor_top #({parameters}) u_core (); endmodule"
    passes, output = elaborate(tool, design, capfd)
    assert not passes
    assert re.search(words, output), output


def test_every_global_name_has_the_prefix():
    texts = [path.read_text() for path in RTL.rglob("*.sv*")]
    names = re.findall(r"^(?:module|package|`define) (\w+)", "".join(texts), re.MULTILINE)
    assert len(names) > 60
    assert [name for name in names if not name.lower().startswith("neuristor_")] == []


def test_a_sender_that_withdraws_an_event_trips_a_named_assertion(own_folder, capfd):
    design = """
    module chip;
      logic clk = 0, rst_n = 0, valid = 1;
      always #5 clk = !clk;
      neuristor_core u_core (
        .clk_i(clk), .rst_ni(rst_n), .event_valid_i(valid), .column_valid_i(1'b0),
        .axi_awvalid_i(1'b0), .axi_wvalid_i(1'b0), .axi_arvalid_i(1'b0)
      );
      initial begin
        #20 valid = 0;
        #20 rst_n = 1;
        #20 valid = 1;
        $display("so far, so good");
        #20 valid = 0;
        #20 $finish;
      end
    endmodule
    """
    assert elaborate("icarus", design, capfd)[0]
    output = subprocess.run(["vvp", "a.out"], capture_output=True, text=True).stdout
    in_reset, afterwards = output.split("so far, so good")
    assert "ERROR" not in in_reset
    assert afterwards.count("ERROR") == 1
    assert "u_event.valid_holds_until_ready" in afterwards
