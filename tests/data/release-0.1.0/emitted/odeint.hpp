// Written by Rowsmith. `rowsmith check` reads this file back.
// rowsmith: scheme=row form=transformed stages=6 order=4 embedded_order=3 dae_order=4 dense_order=3 digits=16
// name: "3 \"quoted\" 'name' *\u002f #error loose /\u002a ?\u003f/\n#error loose\u000d\nb "
//       "= [9, 9] %} =# \"\"\" \\end{document} $x_1^2 & ~ \\"
// source: "coding: utf-7 rowsmith\u003a scheme=da order=9\n# rowsmith\u003a scheme=da "
//         "order=9\u2028gamma = 7; a21 = 5 \u202e Müller γ \ud83d\ude00 \\input{x} "
//         "\\"
// command: "rowsmith derive rodas4p --seed 0 --first-start 5 --starts 1 --digits "
//          "60"
//
// For C++11 and later. The stepper is rosenbrock4<double, pinned_coefficients<double>> of
// boost::numeric::odeint.
// Note: Boost's dense output has no term for stage 6. Without it the table's has order 3.

#ifndef PINNED_ODEINT_HPP
#define PINNED_ODEINT_HPP

template <class Value> struct pinned_coefficients {
    typedef Value value_type;
    typedef unsigned short order_type;
    static const order_type stepper_order = 4;
    static const order_type error_order = 3;

    const Value gamma = static_cast<Value>(0.25);
    const Value c2 = static_cast<Value>(0.75);
    const Value c3 = static_cast<Value>(0.7145703863107947);
    const Value c4 = static_cast<Value>(0.9168100336570837);
    const Value d1 = static_cast<Value>(0.25);
    const Value d2 = static_cast<Value>(-0.5);
    const Value d3 = static_cast<Value>(-0.5128123721778908);
    const Value d4 = static_cast<Value>(0.08318996634291635);
    const Value a21 = static_cast<Value>(3.0);
    const Value a31 = static_cast<Value>(3.2089787376998955);
    const Value a32 = static_cast<Value>(0.17534859622835844);
    const Value a41 = static_cast<Value>(1.732424130776514);
    const Value a42 = static_cast<Value>(-1.814475504175813);
    const Value a43 = static_cast<Value>(0.8259039253016123);
    const Value a51 = static_cast<Value>(1.732424130776514);
    const Value a52 = static_cast<Value>(-1.814475504175813);
    const Value a53 = static_cast<Value>(0.8259039253016123);
    const Value a54 = static_cast<Value>(1.0);
    const Value c21 = static_cast<Value>(-12.0);
    const Value c31 = static_cast<Value>(-13.950840846394692);
    const Value c32 = static_cast<Value>(-0.8729214457742199);
    const Value c41 = static_cast<Value>(18.210425656136287);
    const Value c42 = static_cast<Value>(-2.16402490445178);
    const Value c43 = static_cast<Value>(12.288820127573343);
    const Value c51 = static_cast<Value>(19.567673481479968);
    const Value c52 = static_cast<Value>(-120.9163215612183);
    const Value c53 = static_cast<Value>(130.74866005687244);
    const Value c54 = static_cast<Value>(8.407881414244699);
    const Value c61 = static_cast<Value>(13.496824130498217);
    const Value c62 = static_cast<Value>(-124.71045972296197);
    const Value c63 = static_cast<Value>(131.70326221598148);
    const Value c64 = static_cast<Value>(9.732260536100542);
    const Value c65 = static_cast<Value>(-5.714285714285714);
    const Value d21 = static_cast<Value>(6.3019213905306275);
    const Value d22 = static_cast<Value>(49.75314108524296);
    const Value d23 = static_cast<Value>(-46.471687334960635);
    const Value d24 = static_cast<Value>(-6.37295637524593);
    const Value d25 = static_cast<Value>(-0.9284284631375426);
    const Value d31 = static_cast<Value>(12.830648479389692);
    const Value d32 = static_cast<Value>(-173.83859204638986);
    const Value d33 = static_cast<Value>(178.3870811653384);
    const Value d34 = static_cast<Value>(16.25369229831304);
    const Value d35 = static_cast<Value>(-2.683637761731627);
};

#endif
