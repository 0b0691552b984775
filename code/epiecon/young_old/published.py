"""The results of Brotherhood, Kircher, Santos and Tertilt, as they printed and stored them.

Their MATLAB code and its tables are in the Epi-MMB model base: github.com/IMFS-MMB/epi-mmb-code,
in the folders named BKST_21 (commits 342a781, 684639a and 8fc866d). We read it, and did not run it.
The parameters are from main.m, the timing and the first cases from equilibrium.m, the measures from
results_table.m, the policies from policies.m, and the value of a life from VSL.m.
"""

# Transcribed from the slides' three tables of results, with their decimals. A dash is not given.
_COLUMNS = (
    "Benchmark",
    "Epidemiological",
    "No disease",
    "Optimal",
    "Strict and short",
    "Mild and long",
    "Old only",
    "Test all",
    "Test half, isolate",
    "Test all, isolate",
    "Test young, isolate",
)
_PRINTED = {
    "Peak week, young": "15 12 - 79 19 46 15 28 25 3 3",
    "Peak week, old": "11 12 - 79 24 43 40 25 22 3 3",
    "Dead in a year, young": "1.22 4.04 - - - - - 0.58 0.46 0.00 0.00",
    "Dead in a year, old": "4.03 31.40 - - - - - 2.33 1.97 0.01 0.01",
    "Dead in a year, all": "1.82 9.89 - - - - - 0.95 0.78 0.00 0.01",
    "Dead, young": "1.66 4.04 - 0.02 1.49 1.24 1.65 0.84 0.69 0.00 0.00",
    "Dead, old": "5.79 31.40 - 0.09 5.09 4.83 3.51 3.40 2.94 0.01 0.01",
    "Dead, all": "2.55 9.89 - 0.03 2.26 2.01 2.05 1.39 1.17 0.00 0.01",
    "Immune %, young": "35.12 85.29 - 0.32 31.5 26.3 34.9 17.77 14.64 0.05 0.06",
    "Immune %, old": "8.67 45.81 - 0.14 7.66 7.3 5.3 5.11 4.42 0.02 0.02",
    "Immune %, all": "29.46 76.84 - 0.28 2.64 22.2 28.6 15.06 12.45 0.04 0.05",
    "Most tests a week, %": "- - - - - - - 4.72 2.36 4.76 4.27",
    "GDP at peak": "- 1.13 1.14 1.06 0.99 1.02 1.003 1.07 1.09 1.14 1.14",
    "GDP in a year": "- 1.09 1.10 0.92 0.98 0.97 1.001 1.05 1.06 1.10 1.10",
    "Hours home, young": "76.29 57.97 57.97 - - - - - - - -",
    "Hours home, old": "104.44 88.99 88.99 - - - - - - - -",
    "Cost per life": "- - - 2.04 3.19 3.45 - - - - -",
    "Gain per test": "- - - - - - - 1431.0 3286.9 2282.6 2540.1",
    "Value, young": "9484.6 - - 9496.0 9481.6 9487.4 9484.7 9494.2 9495.7 9502.7 9502.7",
    "Value, old": "4337.2 - - 4372.5 4337.7 4345 4318.9 4355.6 4358.7 4373.4 4373.4",
    "Value, all": "8383.0 - - 8399.6 8380.8 8386 8379.2 8394.5 8396.4 8405.0 8405.0",
}

# From the code's tables: tw1_bH.csv, optimal_1week.csv (by age) and tw0_bH_optimal_4week.csv, in
# the slides' units. The last was run on the baseline with no telework and a pension of 0.2142.
_STORED_COLUMNS = ("Benchmark", "Epidemiological", "Optimal", "No telework")
_STORED = {
    "Riskiest week": "10 10 77 9",
    "Peak week, young": "15 12 79 12",
    "Peak week, old": "11 12 79 11",
    "Dead in a year, young": "1.21764402 4.03960568 0.00313493411 2.8264505",
    "Dead in a year, old": "4.03181526 31.3973927 0.0235367791 4.90219014",
    "Dead, young": "1.66332231 4.03960675 0.0142191621 3.04992725",
    "Dead, old": "5.7912684 31.397394 0.0848581609 6.300944",
    "Dead, all": "2.54670278 9.89417322 0.0293359079 3.74564484",
    "Immune %, young": "35.1171558 85.2864387 0.300230302 64.3918345",
    "Immune %, old": "8.67243601 45.810592 0.129716123 9.39258563",
    "Immune %, all": "29.4579857 76.8386075 0.263740268 52.6219952",
    "GDP at peak": "- 1.13361297 1.10141244 -",
    "GDP in a year": "- 1.0919567 0.916666353 -",
    "Hours home, young": "76.2930159 57.9652855 63.7601865 76.1664727",
    "Hours home, old": "104.435896 88.9856916 92.5862584 110.178545",
    "Cost per life": "- - 1.99223932 -",
    "Value, young": "9484.55618 9463.48059 9496.10513 9467.68404",
    "Value, old": "4337.21221 4236.92842 4372.44835 4324.4177",
    "Value, all": "8383.02457 8344.99842 8399.64258 8367.02504",
}


def _by_column(columns: tuple[str, ...], rows: dict[str, str]) -> dict[str, dict[str, str]]:
    return {
        column: {row: text for row, line in rows.items() if (text := line.split()[k]) != "-"}
        for k, column in enumerate(columns)
    }


PRINTED = _by_column(_COLUMNS, _PRINTED)
STORED = _by_column(_STORED_COLUMNS, _STORED)
