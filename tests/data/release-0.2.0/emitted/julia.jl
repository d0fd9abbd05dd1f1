# Written by Rowsmith. `rowsmith check` reads this file back.
# rowsmith: scheme=row form=transformed stages=5 order=3 embedded_order=2 dae_order=3 dense_order=3 digits=20
# name: "Smith3P5"
# source: "Derived by Rowsmith from random numbers"
# command: "rowsmith derive recipe.json --seed 0 --first-start 1 --starts 1 --digits "
#          "20"
#
# Include this file, then give the table to an algorithm by overriding tabtype:
#   using OrdinaryDiffEqRosenbrock
#   import OrdinaryDiffEqRosenbrock: RodasTableau, tabtype
#   tabtype(::Rodas4P) = pinned_tableau
#   OrdinaryDiffEqRosenbrock.alg_order(::Rodas4P) = 3
#   solve(problem, Rodas4P())
# Rodas4P() then runs this table for the rest of the Julia process.
# T is the type of the coefficients and T2 that of time, such as Float64 or BigFloat. This
# format follows the source of OrdinaryDiffEqRosenbrock 2.6.

function pinned_tableau(T = Float64, T2 = T)
    gamma = parse(T2, "0.333333333333333333333333333333333333333333333")

    A = zeros(T, 5, 5)
    A[2, 1] = parse(T, "3.00002754200830915554")
    A[3, 1] = parse(T, "3.3401117078823704354937910947733518496914")
    A[3, 2] = parse(T, "0.99987801966320954841")
    A[4, 1] = parse(T, "2.85378018839035147913884110124064338929837912")
    A[4, 2] = parse(T, "-0.4037515047646062615190960633926285923256")
    A[4, 3] = parse(T, "0.28437253875977319684")
    A[5, 1] = parse(T, "2.85378018839035147913884110124064338929837912")
    A[5, 2] = parse(T, "-0.4037515047646062615190960633926285923256")
    A[5, 3] = parse(T, "0.28437253875977319684")
    A[5, 4] = parse(T, "1.0")

    C = zeros(T, 5, 5)
    C[2, 1] = parse(T, "-9.00008262602492746662")
    C[3, 1] = parse(T, "-18.6225207581507721153942690109878607416492")
    C[3, 2] = parse(T, "-4.32302480339673769398")
    C[4, 1] = parse(T, "2.40523164437512501369130389932109219269404342")
    C[4, 2] = parse(T, "2.8159390055834605684211158149426427576482")
    C[4, 3] = parse(T, "-0.09749676647355872823")
    C[5, 1] = parse(T, "7.3274562000275379342568817611437107930328609")
    C[5, 2] = parse(T, "-1.97824274223406479800774136463054973118722232")
    C[5, 3] = parse(T, "6.1424635649196456268219499353294711745646")
    C[5, 4] = parse(T, "3.00000000000000000006")

    c = zeros(T2, 5)
    c[1] = parse(T2, "0.0")
    c[2] = parse(T2, "1.00000918066943638518")
    c[3] = parse(T2, "0.44677604330240854419")
    c[4] = parse(T2, "1.0")
    c[5] = parse(T2, "0.999999999999999999993333333333333333333333333")

    d = zeros(T, 5)
    d[1] = parse(T, "0.333333333333333333333333333333333333333333333")
    d[2] = parse(T, "-0.666675847336103051846666666666666666666666667")
    d[3] = parse(T, "-0.775150231841360098776666666666666666666666667")
    d[4] = parse(T, "-6.66666666666666666666666666666666666666666667e-21")
    d[5] = parse(T, "1.33333333333333333333333333333333333333333333e-20")

    H = zeros(T, 2, 5)
    H[1, 1] = parse(T, "2.94474798155955066748442893395125057588167758")
    H[1, 2] = parse(T, "4.6662499454800697828645368189126045649134604")
    H[1, 3] = parse(T, "-2.74694296447155643679317523434700141872946217")
    H[1, 4] = parse(T, "-4.8209974880747998998182099748807479989968")
    H[1, 5] = parse(T, "-2.08950125596260005016")
    H[2, 1] = parse(T, "6.31043592973786317382374567757098616202268016")
    H[2, 2] = parse(T, "-6.14628130290802351082608563022184010388769917")
    H[2, 3] = parse(T, "7.999811757906172927124793923064816907887811")
    H[2, 4] = parse(T, "7.6921755905971064131519217559059710641303")
    H[2, 5] = parse(T, "0.653912204701446793485")

    b = zeros(T, 5)
    b[1] = parse(T, "2.8537801883903514791468585400552271393440168")
    b[2] = parse(T, "-0.403751504764606261509709600040683723764196281")
    b[3] = parse(T, "0.2843725387597731968396750107784214709059")
    b[4] = parse(T, "0.99999999999999999999")
    b[5] = parse(T, "1.0")

    btilde = zeros(T, 5)
    btilde[1] = parse(T, "8.01743881458375004563767966440364064231347807e-21")
    btilde[2] = parse(T, "9.386463351944868561403719383142142525494e-21")
    btilde[3] = parse(T, "-3.249892215785290941e-22")
    btilde[4] = parse(T, "-1e-20")
    btilde[5] = parse(T, "1.0")

    return RodasTableau(A, C, gamma, c, d, H, b, btilde)
end
