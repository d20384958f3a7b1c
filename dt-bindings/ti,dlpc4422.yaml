# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/ti,dlpc4422.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Texas Instruments DLPC4422 micromirror controller

maintainers:
  - The dlpc project <dlpc@example.invalid>

description:
  The DLPC4422 drives the mirrors, the light and the color wheel of a projector or
  a light engine. Its commands are those of its firmware, and products differ from
  TI's guide in the status word and the byte order. Either can be found by reading
  the chip, so give them only where that fails.

properties:
  compatible:
    const: ti,dlpc4422

  reg:
    maxItems: 1

  ready-gpios:
    description:
      ASICREADY, active while the chip can take a command. The line's interrupt is
      used if it has one.
    maxItems: 1

  reset-gpios:
    description: Holds the chip in reset while active.
    maxItems: 1

  vcc-supply:
    description: Powers the chip and its board.

  label:
    description: A name by which users can pick this controller.

  '#pwm-cells':
    description: Channels 0 to 7 are outputs, and 8 and 9 capture inputs.
    const: 3

  big-endian:
    description: Fields of several bytes have the high byte first, as in TI's guide.
    type: boolean

  little-endian:
    description: Fields of several bytes have the low byte first.
    type: boolean

  ti,status-bytes:
    description: The bytes of status before each reply. TI's guide has 2.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 2]

  ti,wheel-index-delay-millidegrees:
    description:
      The angle from the color wheel's mark to the start of the sequence, in steps
      of half a degree. It is measured for each projector, and the chip loses it,
      like the next two, at every reset.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 359500

  ti,wheel-fine-delay-millidegrees:
    description:
      That angle in steps of a tenth of a degree, for the first wheel and any second.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 2
    items:
      maximum: 359900

  ti,wheel-speed-millihertz:
    description:
      The speed of the first wheel and any second, where they are not locked to
      vsync, in steps of a quarter of a hertz.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 2
    items:
      minimum: 30000
      maximum: 195000

  ti,fans:
    description:
      The fan outputs that the host may control. TI's guide leaves out one byte of
      their command, so check that a fan follows it before relying on this.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 3
    items:
      minimum: 1
      maximum: 3

  ti,fan-frequencies-hz:
    description: The switching frequency of each fan in ti,fans.
    minItems: 1
    maxItems: 3
    items:
      enum: [24, 100000]
      default: 100000

required:
  - compatible
  - reg

dependencies:
  ti,fan-frequencies-hz: ['ti,fans']

allOf:
  - if:
      required:
        - big-endian
    then:
      properties:
        little-endian: false

additionalProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        projector@1a {
            compatible = "ti,dlpc4422";
            reg = <0x1a>;
            label = "printer";
            ready-gpios = <&gpio 17 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 27 GPIO_ACTIVE_LOW>;
            vcc-supply = <&engine_supply>;
            #pwm-cells = <3>;
            little-endian;
            ti,status-bytes = <0>;
            ti,wheel-index-delay-millidegrees = <123500>;
            ti,wheel-speed-millihertz = <120000>;
            ti,fans = <1 3>;
            ti,fan-frequencies-hz = <100000 24>;
        };
    };
